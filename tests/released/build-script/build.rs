//! Compiles the model to `OUT_DIR/main.rs`.

fn main() -> Result<(), hwml_build::Error> {
    hwml_build::Builder::new("model").strict(true).compile()?;
    Ok(())
}
