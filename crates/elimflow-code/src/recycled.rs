//! Memory that a context shares with its results, and fills again once they are gone.

use crate::shared::Shared;

/// The most items in a value that a context takes back from its result.
const MOST_RECYCLED_ITEMS: usize = 1 << 15;

/// The value behind `shared`, or a new one in its place if a result still holds that.
#[inline]
pub fn unshared<T: Default>(shared: &mut Shared<T>) -> &mut T {
    if Shared::strong_count(shared) > 1 {
        *shared = Shared::default();
    }
    Shared::get_mut(shared).expect("nothing else holds the value")
}

/// The memory of a context's last result of one kind, which serves the next once that result is dropped.
///
/// Most functions are so small that allocating a result's tables would be a tenth of the work. A large
/// result takes its memory along, so neither the context nor a later result keeps much alive.
#[derive(Clone, Debug, Default)]
pub struct Recycled<T>(Option<Shared<T>>);

impl<T: Default> Recycled<T> {
    /// Has `fill` overwrite an outdated or a default value, and tell about how many items it has.
    ///
    /// # Errors
    ///
    /// If `fill` fails.
    #[inline]
    pub fn fill<E>(
        &mut self,
        fill: impl FnOnce(&mut T) -> Result<usize, E>,
    ) -> Result<Shared<T>, E> {
        let mut value = self.0.take().unwrap_or_default();
        if fill(unshared(&mut value))? <= MOST_RECYCLED_ITEMS {
            self.0 = Some(value.clone());
        }
        Ok(value)
    }
}
