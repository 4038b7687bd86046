hwml::hwml_include!("no-cascade.hwml.json");

struct Board;

impl HardwareAdapter for Board {
    type Error = ();

    fn read_inputs(&mut self) -> Result<HardwareInputs, ()> {
        Ok(HardwareInputs { speed: 1.0 })
    }
}

fn main() -> Result<(), hwml::Fault> {
    let outputs: Outputs = Model::new().tick(&Inputs { speed: 1.0, ..Default::default() })?;
    println!("{} {TICK_RATE_HZ}", outputs.drive);
    Ok(())
}
