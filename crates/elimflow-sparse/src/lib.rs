//! Sparse evaluation graphs.
#![no_std]

extern crate alloc;
