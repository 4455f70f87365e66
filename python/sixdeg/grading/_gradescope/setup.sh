#!/bin/bash
# Gradescope runs this once, as root, when it builds the image. Any failure stops the build.
set -euo pipefail
source=/autograder/source

missing=()
while read -r package; do
  dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
    missing+=("$package")
done <"$source/packages.txt"
python3 -I -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if [ ${#missing[@]} -gt 0 ]; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${missing[@]}"
fi

# This is inside /autograder, so that a submission cannot run sixdeg's own solution.
python3 -I -m venv /autograder/sixdeg
/autograder/sixdeg/bin/python -I -m pip install --quiet "$source"/*.whl
useradd --system --user-group --no-create-home --shell /usr/sbin/nologin sixdeg-student
/autograder/sixdeg/bin/python -I -m sixdeg.grading._gradescope.autograder --check
