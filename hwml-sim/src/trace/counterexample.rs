//! The trace of a run that breaks an assertion. Its first line marks it, so that a replay may run
//! a model which does not build.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use hwml_compiler::program::{Counterexample, Program};
use hwml_rt::Text;

use super::{Format, Writer};
use crate::ports::{self, Sink};
use crate::value::Value;
use crate::word::value_of;

const MARK: &str = "# hwml counterexample";

/// Whether `path` is a file that [`write()`] wrote. A pipe is left unread.
pub fn is_at(path: &Path) -> bool {
    let mut start = [0; MARK.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MARK.as_bytes()
}

/// Hands `run` to `write` in pieces, as CSV with a row for each tick.
pub fn write<E>(
    program: &Program,
    run: &Counterexample,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let (inputs, parts) = ports::inputs(program);
    let columns = inputs.fields().iter().zip(&parts).filter_map(|(field, part)| match part.sink {
        Sink::Slot(slot) if part.is_needed => Some((field, slot)),
        _ => None,
    });
    let writer = Writer::of_fields(Format::Csv, &["tick"], columns.clone().map(|column| column.0))
        .for_replay();
    // The word after the model's own strings stands for any other.
    let others = (0..).filter_map(|count| Text::new(&format!("other{count}")).ok());
    let texts = Vec::from_iter(
        program
            .texts
            .iter()
            .copied()
            .chain(others.filter(|text| !program.texts.contains(text)).take(1)),
    );

    let name = program.signals[run.assertion].path.escape_debug();
    let (mut bytes, mut tick) = (format!("{MARK} of {name}\n").into_bytes(), 0);
    bytes.extend(writer.header());
    for stretch in &run.stretches {
        let values = Vec::from_iter(
            columns.clone().map(|(field, slot)| value_of(stretch.words[slot], field.kind, &texts)),
        );
        for _ in 0..stretch.ticks {
            writer.row([&Value::Int(tick)].into_iter().chain(&values).map(Some), &mut bytes);
            tick += 1;
            if bytes.len() >= 1 << 16 {
                write(&std::mem::take(&mut bytes))?;
            }
        }
    }
    write(&bytes)
}
