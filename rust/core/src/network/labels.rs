//! Ids and names, and the nodes that they stand for.

use foldhash::HashMap;

use super::loader::plain_id;
use crate::search::Node;
use crate::{Error, Result, memory};

/// Numbers are looked up in a table, as long as that has at most this many slots for each node.
const SLOTS_A_NODE: usize = 32;

/// Each node's id, numbered in order of arrival.
#[derive(Debug, Default)]
pub(super) struct Ids {
    text: String,
    ends: Vec<usize>,
    /// For each small number, one more than its node; 0 for none.
    by_number: Vec<u32>,
    by_text: HashMap<Box<str>, Node>,
}

/// The value of an id that is a small number written plainly, since `007` is not `7`.
#[inline]
fn small_number(id: &str) -> Option<usize> {
    let digits = id.as_bytes();
    if !(1..=8).contains(&digits.len()) || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    let add =
        |sum, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0'));
    digits.iter().try_fold(0, add)
}

impl Ids {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, node: Node) -> &str {
        let start = node.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[node.index()]]
    }

    #[inline]
    pub fn find(&self, id: &str) -> Option<Node> {
        let slot = small_number(id).and_then(|number| self.by_number.get(number));
        slot.and_then(|slot| slot.checked_sub(1))
            .map(Node)
            .or_else(|| self.by_text.get(id).copied())
    }

    #[inline]
    pub fn enter(&mut self, id: &str) -> Result<Node> {
        if let Some(slot) = small_number(id).and_then(|number| self.by_number.get_mut(number)) {
            if *slot == 0 {
                // It may have come before the table had room for it.
                *slot = self.by_text.remove(id).map_or(0, |node| node.0 + 1);
            }
            if *slot > 0 {
                return Ok(Node(*slot - 1));
            }
        }
        self.find(id).map_or_else(|| self.add(id), Ok)
    }

    fn add(&mut self, id: &str) -> Result<Node> {
        let number = i32::try_from(self.len())
            .map_err(|_| Error::Limit("A network can have 2,147,483,647 nodes at most.".into()))?;
        let node = Node(number.cast_unsigned());
        let room = SLOTS_A_NODE * (self.len() + 1024);
        if let Some(number) = small_number(id).filter(|&number| number < room) {
            self.by_number.resize(self.by_number.len().max(number + 1), 0);
            self.by_number[number] = node.0 + 1;
        } else {
            self.by_text.insert(id.into(), node);
        }
        self.text += id;
        // An id also takes its text, and a slot in the table or an entry in the map.
        let bytes_beside = if self.by_text.is_empty() { 32 } else { 128 + 3 * id.len() };
        memory::push(&mut self.ends, self.text.len(), bytes_beside)?;
        Ok(node)
    }
}

/// What each node is called: its name if it has one, else its id. No two are called the same.
#[derive(Debug)]
pub(super) struct Labels {
    pub ids: Ids,
    names: HashMap<Node, Box<str>>,
    by_name: HashMap<Box<str>, Node>,
}

impl Labels {
    /// A name that is shared, or is another node's id, becomes `name (#id)`.
    pub fn new(ids: Ids, mut names: HashMap<Node, Box<str>>) -> Self {
        let mut uses: HashMap<Box<str>, usize> = HashMap::default();
        for name in names.values() {
            *uses.entry(name.clone()).or_default() += 1;
        }
        for (&node, name) in &mut names {
            let taken = uses[&*name] > 1 || ids.find(name).is_some_and(|other| other != node);
            if taken || name.contains(" (#") {
                *name = format!("{name} (#{})", ids.get(node)).into();
            }
        }
        let by_name = names.iter().map(|(&node, name)| (name.clone(), node)).collect();
        Self { ids, names, by_name }
    }

    pub fn label(&self, node: Node) -> &str {
        self.names.get(&node).map_or_else(|| self.ids.get(node), AsRef::as_ref)
    }

    pub fn find(&self, name: &str) -> Option<Node> {
        let find = |name: &str| self.by_name.get(name).copied().or_else(|| self.ids.find(name));
        find(name).or_else(|| find(&plain_id(name)))
    }
}
