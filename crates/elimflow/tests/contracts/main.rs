//! Promises that hold across the layers.

mod keys;
mod misuse;
mod values;
