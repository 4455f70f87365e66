"""A social network on disk: profiles, friendships, and queries by friend and by range of names.

>>> import tempfile
>>> from sixdeg.social import Store
>>> with tempfile.TemporaryDirectory() as folder, Store(folder) as store:
...     store.insert("Mic", 25, "Student")
...     store.insert("Jane", 31, "Pilot")
...     store.add_friend("Mic", "Jane"), store.friends("Mic")
(True, [Profile(name='Jane', age=31, occupation='Pilot')])
"""

from sixdeg.social._recover import recover
from sixdeg.social._store import Loaded, Profile, Store, Suggestion

__all__ = ["Loaded", "Profile", "Store", "Suggestion", "recover"]
