//! What a search remembers. It changes only how soon an answer comes.

use std::hash::Hash;
use std::sync::RwLock;

use rustc_hash::FxHashMap;

use crate::support::{Result, interrupt};
use crate::tuning;

/// A table that all threads share, with the sum of the sizes of its entries. It is emptied when full.
pub(crate) struct Memory<K, V>(RwLock<(FxHashMap<K, V>, usize)>);

impl<K, V> Default for Memory<K, V> {
    fn default() -> Self {
        Memory(RwLock::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memory<K, V> {
    pub(crate) fn get(&self, key: &K) -> Option<V> {
        self.0.read().ok()?.0.get(key).cloned()
    }

    /// The size is 1 for a small value.
    pub(crate) fn insert(&self, key: K, value: V, size: usize) {
        let Some(mut guard) = self.0.write().ok().filter(|_| size <= tuning::REMEMBERED) else { return };
        let (table, total) = &mut *guard;
        if *total + size > tuning::REMEMBERED {
            table.clear();
            *total = 0;
        }
        *total += size;
        table.insert(key, value);
    }

    /// The small value for a key, which is made if it is not known. One that met an interrupt is void.
    pub(crate) fn get_or_make(&self, key: K, make: impl FnOnce(&K) -> Result<V>) -> Result<V> {
        if let Some(known) = self.get(&key) {
            return Ok(known);
        }
        let value = make(&key)?;
        interrupt::check()?;
        self.insert(key, value.clone(), 1);
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_memory_stays_within_its_size() {
        let (memory, third) = (Memory::default(), tuning::REMEMBERED / 3);
        (0..4).for_each(|key| memory.insert(key, key, third));
        memory.insert(4, 4, tuning::REMEMBERED + 1);
        assert_eq!(Vec::from_iter((0..5).filter_map(|key| memory.get(&key))), [3]);
        assert_eq!([3, 5].map(|key| memory.get_or_make(key, |_| Ok(9))), [Ok(3), Ok(9)]);
    }
}
