//! What the caller knows about an input file that the file itself does not say.

use super::decimal::DecimalMark;

/// How to read an input file. The default leaves everything to the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The time column, as `timestamp [us]`. The word `none` makes each row a tick.
    pub time: Option<String>,
    /// The columns that feed inputs of another name, each as `CH1=force [N]`.
    pub maps: Vec<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Whether the writer may wait for the first row's result before it sends more. The header is
    /// then settled with as little reading ahead as possible.
    pub is_pipe: bool,
}
