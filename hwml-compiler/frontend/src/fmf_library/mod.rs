//! FMF libraries: XML descriptions of elements whose behaviour is FMFL.

pub(crate) mod description;
pub(crate) mod standard;
mod xml;
