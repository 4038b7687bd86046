//! Writes the plant model and compiles the C baselines.

use std::path::PathBuf;

const LINKS: usize = 1_000;

/// A chain of masses on springs, each an instance of `link` with ten signals.
fn plant() -> String {
    let link = |index: usize| {
        let left = index
            .checked_sub(1)
            .map_or("shake".to_owned(), |left| format!("prev.link{left}.position"));
        let right = if index + 1 < LINKS {
            format!("prev.link{}.position", index + 1)
        } else {
            "0".to_owned()
        };
        let (mass, stiffness) = (1.25 + (index % 7) as f64 / 8.0, 900 + 10 * (index % 11));
        format!(
            r#""link{index}": {{ "use": "link", "config": {{ "mass": {mass}, "stiffness": {stiffness} }}, "bind": {{ "left": "{left}", "right": "{right}" }} }}"#
        )
    };
    format!(
        r#"{{
"_config": {{ "tickRate": 1000 }},
"shake": {{ "input": "hardware" }},
"_modules": {{
{}
}},
"near": {{ "formula": "link3.position", "output": "log" }},
"far": {{ "formula": "link{}.position", "output": "log" }}
}}"#,
        (0..LINKS).map(link).collect::<Vec<_>>().join(",\n"),
        LINKS - 1
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=baselines.c\ncargo::rerun-if-changed=models/link.hwml.json");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(out.join("main.hwml.json"), plant())?;
    std::fs::copy("models/link.hwml.json", out.join("link.hwml.json"))?;
    std::fs::write(
        out.join("plant.rs"),
        format!(
            "hwml::hwml_include!({:?}, units = false, allow = [\"unused\"]);",
            out.join("main.hwml.json")
        ),
    )?;
    // Only a benchmark links them, so that testing needs no C compiler.
    if std::env::var("PROFILE")? == "release" {
        cc::Build::new()
            .file("baselines.c")
            .opt_level(2)
            .flag("-ffp-contract=off")
            .flag("-fno-math-errno")
            .compile("baselines");
    }
    Ok(())
}
