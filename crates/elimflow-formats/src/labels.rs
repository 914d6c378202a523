//! The names of nodes and of facts.

use std::borrow::Cow;
use std::fmt;

/// A label for each of a number of nodes or facts. Two may have the same label.
///
/// ```
/// use elimflow_formats::Labels;
///
/// let named = Labels::from_iter(["entry", "exit"]);
/// assert_eq!(named.position("exit"), Some(1));
/// assert_eq!(Labels::numbered(3).get(2).unwrap(), "2");
/// ```
#[derive(Clone, Default)]
pub struct Labels {
    len: usize,
    text: String,
    /// Where each label ends in `text`. Empty if the labels are the indexes.
    ends: Vec<usize>,
}

impl Labels {
    /// The labels `0`, `1` and so on, which take no memory.
    pub fn numbered(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    /// The number of labels.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no label.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The label at `index`, if there is one. O(1).
    pub fn get(&self, index: usize) -> Option<Cow<'_, str>> {
        (index < self.len).then(|| self.at(index))
    }

    /// The labels in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> + Clone {
        (0..self.len).map(|index| self.at(index))
    }

    /// The first index that has this label, in linear time.
    pub fn position(&self, label: &str) -> Option<usize> {
        if self.is_numbered() {
            return label.parse().ok().filter(|&index| index < self.len);
        }
        self.iter().position(|other| other == label)
    }

    pub(crate) fn is_numbered(&self) -> bool {
        self.ends.is_empty()
    }

    /// Adds a label to a list that is not [numbered](Self::numbered).
    pub(crate) fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.ends.push(self.text.len());
        self.len += 1;
    }

    fn at(&self, index: usize) -> Cow<'_, str> {
        let Some(&end) = self.ends.get(index) else { return index.to_string().into() };
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        self.text[start..end].into()
    }
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(labels: I) -> Self {
        let mut all = Self::default();
        labels.into_iter().for_each(|label| all.push(label.as_ref()));
        all
    }
}

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Labels {}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
