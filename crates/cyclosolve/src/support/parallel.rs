//! Work on the threads of the current pool. Outside a pool it stays on this thread: no pool is ever started here.

use rayon::prelude::*;

/// Whether this is a thread of a pool with others in it.
pub(crate) fn is_available() -> bool {
    rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1
}

/// The images of the items, in their order. A run of items that a thread has begun cannot be shared, so runs are short.
pub(crate) fn map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    if !is_available() {
        return items.iter().map(f).collect();
    }
    items.par_iter().with_max_len(items.len() / (128 * rayon::current_num_threads()) + 1).map(f).collect()
}

pub(crate) fn for_each<T: Send>(items: &mut [T], f: impl Fn(&mut T) + Sync + Send) {
    if is_available() { items.par_iter_mut().for_each(f) } else { items.iter_mut().for_each(f) }
}
