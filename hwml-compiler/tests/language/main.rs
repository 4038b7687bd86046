//! The rules of the language, from a file's bytes to generated code.

mod codegen;
mod constants;
mod files;
mod formulas;
mod limits;
mod modules;
mod mutations;
#[allow(dead_code)]
#[path = "../quantities/project.rs"]
mod project;
mod scenarios;
mod seams;
mod structure;
mod types;
