//! A graph that takes edits.
