mod press {
    hwml::hwml_include!("../../examples/press", sim = true, derive = [serde::Serialize, serde::Deserialize]);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut model, inputs) = (press::Model::new(), press::Inputs::default());
    let telemetry = serde_json::to_string(&model.tick(&inputs)?)?;
    assert_eq!(telemetry, r#"{"load_cell_force":0.0,"ram_drive":48.0,"guard_tripped":false}"#);

    let saved = serde_json::to_string(&model)?;
    let mut restored: press::Model = serde_json::from_str(&saved)?;
    assert_eq!(restored.tick(&inputs)?, model.tick(&inputs)?);
    Ok(())
}
