//! A signal's type: from its declaration, its definition, its first value and its bounds.

use hwml_model::design::{Definition, FeedKind, Formula, Role, Signal, SignalId, Type};
use hwml_model::diagnostic::{Change, Code, Diagnostic};
use hwml_model::op::Scalar;
use hwml_model::source::MAX_DEPTH;
use hwml_model::syntax::Literal;

use super::errors::{mismatch, rounding};
use super::lattice::{connects, depth, described, floated, join, widens, with_innermost};
use super::{Checker, NodeTypes, literal};

/// The type that inference starts from for a signal without `type`. An array that `prev.` starts at
/// gives the shape, which a formula such as `A @ prev.x` cannot.
pub(super) fn first_guess(signal: &Signal) -> Type {
    let first =
        signal.decl.value.as_ref().filter(|_| matches!(signal.definition, Definition::Formula(_)));
    match first.map(|first| literal::type_of(first, &mut Vec::new())) {
        Some(ty @ Type::Array(_)) if *ty.innermost() != Type::TEXT => ty,
        _ => Type::Unknown,
    }
}

impl Checker<'_> {
    /// The signal's type, and those of its formula's nodes.
    pub(super) fn signal(&mut self, id: SignalId) -> (Type, NodeTypes) {
        let signal = &self.design.signals[id];
        let nodes = signal
            .formula()
            .map(|formula| self.formula(formula, signal.declared_type.as_ref()))
            .unwrap_or_default();
        let before = self.errors.len();
        let mut ty = match (&signal.declared_type, signal.role) {
            (Some(declared), _) => declared.clone(),
            (None, Role::Assertion) => Type::BOOL,
            (None, Role::Input | Role::Standby | Role::Parameter) => {
                self.untyped_port(signal, nodes.last())
            }
            (None, _) => self.inferred(signal, nodes.last()),
        };
        self.check_values(signal, &ty);
        if let (Some(formula), Some(found)) = (signal.formula(), nodes.last()) {
            self.check_formula(signal, formula, found, &ty);
        }
        if signal.role == Role::Parameter {
            for error in &mut self.errors[before..] {
                error.code = Code::BadParam;
                error.message =
                    format!("bad value for the parameter `{}`: {}", signal.name(), error.message);
            }
        }
        if self.errors.len() > before && signal.declared_type.is_none() {
            ty = Type::Broken;
        }
        (self.check_bounds(signal, ty), nodes)
    }

    fn inferred(&mut self, signal: &Signal, computed: Option<&Type>) -> Type {
        let first = signal.decl.value.as_ref();
        let ty = match (&signal.definition, computed) {
            (Definition::Literal(value), _) => literal::type_of(value, &mut self.errors),
            // 1500 mm must not be shown as 2 m.
            (Definition::Feed(..), Some(ty)) if self.design.may_convert(signal) => floated(ty),
            (_, Some(ty)) => self.with_first_value(ty, first),
            (_, None) => Type::Broken,
        };
        if depth(&ty) <= MAX_DEPTH {
            return ty;
        }
        let message =
            format!("the type of `{}` nests more than {MAX_DEPTH} levels deep", signal.name());
        self.errors.push(
            Diagnostic::new(Code::Limit, signal.span(), message)
                .help("an array cannot hold itself; make it flatter"),
        );
        Type::Broken
    }

    /// A type that also holds the value that `prev.` starts at.
    fn with_first_value(&mut self, ty: &Type, first: Option<&Literal>) -> Type {
        let Some(first) = first else {
            return ty.clone();
        };
        // An object takes its type from the formula, and is checked against that later.
        let own = literal::type_of(first, &mut Vec::new());
        let own = if depth(&own) == 0 { own.in_shape(&ty.shape()) } else { own };
        if *own.innermost() == Type::Broken {
            ty.clone()
        } else {
            join(ty, &own).unwrap_or_else(|| ty.clone())
        }
    }

    /// A `float`, unless its default or what feeds it is a bool, a string or compound.
    fn untyped_port(&mut self, signal: &Signal, fed: Option<&Type>) -> Type {
        let given = match &signal.definition {
            Definition::Literal(value) => Some(literal::type_of(value, &mut self.errors)),
            Definition::Broken => Some(Type::Broken),
            // The application's side of an input is the same with simulation on and off.
            Definition::Feed(FeedKind::Simulated, _) if signal.decl.source.is_some() => None,
            _ => fed.cloned(),
        };
        let default =
            signal.decl.value.as_ref().map(|default| literal::type_of(default, &mut Vec::new()));
        let is_telling = |ty: &Type| !matches!(ty, Type::Scalar(Scalar::Int | Scalar::Real));
        // The default of an input that an enum feeds is one of its values.
        let is_fed_an_enum = fed.is_some_and(|ty| ty.innermost().as_enum().is_some());
        let default = default
            .filter(|_| !is_fed_an_enum)
            .filter(|ty| *ty != Type::Broken && (is_telling(ty) || signal.role == Role::Parameter));
        // A parameter takes the shape of its value.
        let shape = given.as_ref().filter(|ty| depth(ty) > 0 && signal.role == Role::Parameter);
        let default = default.map(|ty| match shape {
            Some(given) => ty.innermost().clone().in_shape(&given.shape()),
            None => ty,
        });
        default.or(given.filter(is_telling)).map_or(Type::FLOAT, |ty| floated(&ty))
    }

    /// Checks the literal that defines the signal, and its default or first value.
    fn check_values(&mut self, signal: &Signal, ty: &Type) {
        let given = match &signal.definition {
            Definition::Literal(value) => Some(value),
            _ => None,
        };
        let default = signal
            .decl
            .value
            .as_ref()
            .filter(|default| given.is_none_or(|given| given.span != default.span));
        for value in given.into_iter().chain(default) {
            let own = literal::type_of(value, &mut Vec::new());
            // Without a `type`, a scalar default serves for each element, and a parameter's gives way.
            let is_default = signal.declared_type.is_none()
                && given.is_none_or(|given| given.span != value.span);
            let ty = &match signal.role {
                Role::Parameter if is_default && depth(ty) > 0 && own != Type::Broken => {
                    ty.innermost().clone().in_shape(&own.shape())
                }
                _ if is_default && own.scalar().is_some() => ty.innermost().clone(),
                _ => ty.clone(),
            };
            let is_strict = signal.declared_type.is_some() || signal.role == Role::Parameter;
            if is_strict || own == Type::Broken || !connects(&own, ty) {
                literal::check(value, ty, &mut self.errors);
            }
            let is_mere_constant =
                given.is_some() && signal.role != Role::Input && signal.decl.target.is_none();
            if !is_mere_constant && signal.role != Role::Parameter {
                self.errors.extend(value.long_text().map(literal::too_long));
            }
        }
    }

    fn check_formula(&mut self, signal: &Signal, formula: &Formula, found: &Type, ty: &Type) {
        let is_connection = matches!(
            signal.definition,
            Definition::Feed(FeedKind::Connection | FeedKind::Simulated | FeedKind::Computed, _)
        );
        if widens(found, ty)
            || ((is_connection || signal.role == Role::Assertion) && connects(found, ty))
        {
            return;
        }
        let help = match (found.innermost().scalar(), ty.innermost().scalar()) {
            _ if !connects(found, ty) => format!("make this {}, or declare `{}` as what it is", described(ty), signal.name()),
            (_, Some(Scalar::Bool)) => "compare it with something, as in `… != 0`".to_owned(),
            _ => "wrap it in `round()`, `floor()` or `int()`, divide with `//`, or declare it `float`".to_owned(),
        };
        let message =
            format!("`{}` is {}, but is given {}", signal.name(), described(ty), described(found));
        let error =
            mismatch(formula.span(), message, help).label(format!("this is {}", described(found)));
        let error = match ty
            .scalar()
            .filter(|_| connects(found, ty) && matches!(signal.definition, Definition::Formula(_)))
        {
            Some(Scalar::Bool) => {
                error.fix("Compare it with zero", Change::wrap(formula.span(), "(", ") != 0"))
            }
            Some(_) => rounding(error),
            None => error,
        };
        self.errors.push(match &signal.decl.type_name {
            Some(declared) => error.also(declared.span, "declared here"),
            None => error,
        });
    }

    /// An undeclared `int` with a fractional `clamp` is a `float`, as it would be under `clamp()`.
    fn check_bounds(&mut self, signal: &Signal, ty: Type) -> Type {
        for bound in signal.bounds() {
            let nodes = self.formula(bound, None);
            self.number(&nodes[bound.root()], bound.span(), "a bound");
        }
        let is_number = matches!(
            ty.innermost(),
            Type::Scalar(Scalar::Int | Scalar::Real) | Type::Unknown | Type::Broken
        );
        let may_rise = signal.declared_type.is_none() && *ty.innermost() == Type::BOOL;
        if let Some(bounds) =
            signal.clamp.as_ref().or(signal.range.as_ref()).filter(|_| !is_number && !may_rise)
        {
            let message =
                format!("only numbers have bounds, and `{}` is {}", signal.name(), described(&ty));
            self.errors.push(mismatch(
                bounds.span,
                message,
                "remove this, or put it on a cell that reads the number",
            ));
        }
        let mut limits = signal.clamp.iter().flat_map(|clamp| clamp.ends.iter().flatten());
        let is_fractional = |limit: &Formula| {
            self.constants
                .of_formula(limit)
                .number()
                .is_none_or(|limit| limit.fract() != 0.0 && limit.is_finite())
        };
        let is_whole = may_rise || (signal.declared_type.is_none() && *ty.innermost() == Type::INT);
        if is_whole && limits.any(is_fractional) { with_innermost(&ty, Type::FLOAT) } else { ty }
    }
}
