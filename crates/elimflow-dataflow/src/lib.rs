#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

pub mod classic;
pub mod genkill;
pub mod incremental;
pub mod monotone;
mod words;
