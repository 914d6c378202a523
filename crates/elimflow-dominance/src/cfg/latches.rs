//! Post-dominators that do not depend on the ids.

use alloc::borrow::Cow;

use super::Cfg;
use crate::{Loop, PostDominatorTree};

/// The post-dominators, in which a loop that no edge leaves has its latches for exits. The context's own
/// tree ends such a loop at its highest id, which may lie in one arm of a branch.
pub fn post_dominators_to_latches(cfg: &Cfg) -> Cow<'_, PostDominatorTree> {
    let usual = cfg.post_dominators();
    if usual.endless().is_empty() {
        return Cow::Borrowed(usual);
    }
    let endless = cfg.loops().outermost().filter(|nest| nest.exits().next().is_none());
    let exits = usual.exits().iter().chain(endless.flat_map(Loop::latches));
    let mut tree = PostDominatorTree::default();
    cfg.post_dominators_towards(exits.copied(), &mut tree).expect("each exit is a node");
    Cow::Owned(tree)
}
