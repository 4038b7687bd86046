hwml::hwml_include!("length-for-force.hwml.json");

use hwml::uom::si::{f64::Length, length::meter};

fn main() {
    let _ = Inputs { load: Length::new::<meter>(2.0) };
}
