//! The typed indexes of this crate.

use elimflow_graph::define_id;

define_id! {
    /// A variable of the user's IR. Tables are as long as the largest index, so keep them dense.
    pub struct VariableId;
}

define_id! {
    /// A use of a variable. Uses are numbered from 0 in the order in which they are recorded.
    pub struct UseId;
}

define_id! {
    /// A value of SSA form. The definitions come first, numbered from 0 in the order in which they
    /// are recorded. The phis and undefined values follow.
    pub struct ValueId;
}

define_id! {
    /// A point at which an edge [leaves](crate::BlockAccesses::leaves) a block. Exits are numbered
    /// from 0 in the order in which they are recorded.
    pub struct ExitId;
}
