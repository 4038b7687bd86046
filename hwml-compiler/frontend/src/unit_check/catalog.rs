//! Each unit of a model, stored once, so that checking an operator is a few look-ups.

use std::sync::Arc;

use hwml_model::unit_system::{Conversion, ConversionError, Exponent, Unit, UnitError};
use rustc_hash::FxHashMap;

/// A unit in the [`Catalog`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnitId(usize);

impl UnitId {
    pub const ONE: Self = Self(0);
    pub const SECOND: Self = Self(1);
    pub const RADIAN: Self = Self(2);
}

struct Entry {
    name: Arc<str>,
    unit: Unit,
    scale: f64,
    is_written: bool,
}

#[derive(Default)]
pub struct Catalog {
    entries: Vec<Entry>,
    written: FxHashMap<Arc<str>, UnitId>,
    derived: FxHashMap<String, UnitId>,
    products: FxHashMap<(UnitId, UnitId, Exponent), Option<UnitId>>,
    conversions: FxHashMap<(UnitId, UnitId), Conversion>,
}

impl Catalog {
    pub fn new() -> Self {
        let mut catalog = Self::default();
        for unit in [Unit::one(), Unit::named("s"), Unit::named("rad")] {
            catalog.derive(unit);
        }
        catalog
    }

    fn add(&mut self, unit: Unit, is_written: bool) -> UnitId {
        self.entries.push(Entry {
            scale: unit.scale(),
            name: unit.to_string().into(),
            unit,
            is_written,
        });
        UnitId(self.entries.len() - 1)
    }

    fn derive(&mut self, unit: Unit) -> UnitId {
        let text = unit.to_string();
        self.derived.get(&text).copied().unwrap_or_else(|| {
            let id = self.add(unit, false);
            self.derived.insert(text, id);
            id
        })
    }

    /// The unit that [`Catalog::read`] gave for `text`.
    pub fn known(&self, text: &str) -> Option<UnitId> {
        self.written.get(text).copied()
    }

    /// The unit that a model spells `text`.
    pub fn read(&mut self, text: &Arc<str>) -> Result<UnitId, UnitError> {
        if let Some(id) = self.known(text) {
            return Ok(id);
        }
        let id = self.add(Unit::parse(text)?, true);
        self.written.insert(text.clone(), id);
        Ok(id)
    }

    /// `a * b^power`, or `None` if that is absurdly large.
    pub fn product(&mut self, a: UnitId, b: UnitId, power: Exponent) -> Option<UnitId> {
        if let Some(&known) = self.products.get(&(a, b, power)) {
            return known;
        }
        let product = self.unit(a).times_power(self.unit(b), power);
        let id = product.filter(|unit| unit.scale().is_normal()).map(|unit| self.derive(unit));
        self.products.insert((a, b, power), id);
        id
    }

    /// The conversion between two declared units.
    pub fn conversion(&mut self, from: UnitId, to: UnitId) -> Result<Conversion, ConversionError> {
        if let Some(&known) = self.conversions.get(&(from, to)) {
            return Ok(known);
        }
        let conversion = self.unit(from).conversion_to(self.unit(to))?;
        self.conversions.insert((from, to), conversion);
        Ok(conversion)
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.entries[id.0].unit
    }

    /// How the unit is spelt, unless it is a pure number.
    pub fn name(&self, id: UnitId) -> Option<Arc<str>> {
        (id != UnitId::ONE).then(|| self.entries[id.0].name.clone())
    }

    pub fn scale(&self, id: UnitId) -> f64 {
        self.entries[id.0].scale
    }

    /// Whether the model spells this unit out, rather than a formula giving it.
    pub fn is_written(&self, id: UnitId) -> bool {
        self.entries[id.0].is_written
    }

    pub fn same_dimension(&self, a: UnitId, b: UnitId) -> bool {
        a == b || self.unit(a).dimension() == self.unit(b).dimension()
    }
}
