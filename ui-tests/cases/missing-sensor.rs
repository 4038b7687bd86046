hwml::hwml_include!("missing-sensor.hwml.json");

struct Board;

impl HardwareAdapter for Board {
    type Error = ();

    fn read_inputs(&mut self) -> Result<HardwareInputs, ()> {
        Ok(HardwareInputs { speed: 1.0 })
    }

    fn write_outputs(&mut self, _: &HardwareOutputs) -> Result<(), ()> {
        Ok(())
    }

    fn safe_state(&mut self) {}
}

fn main() {}
