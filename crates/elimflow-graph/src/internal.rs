//! Helpers that the elimflow crates share. They are no part of the public API.
