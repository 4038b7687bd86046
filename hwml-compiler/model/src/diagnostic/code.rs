//! The diagnostic codes. They are public, and never change meaning.

/// What a code is when nothing allows or denies it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DefaultLevel {
    /// An error, whatever the settings.
    Error,
    /// An error that `allow` turns off.
    Deny,
    Warn,
    /// Off unless denied.
    Allow,
}

macro_rules! codes {
    ($($variant:ident = $name:literal, $level:ident;)*) => {
        /// The kind of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that users see and write.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub(super) fn default_level(self) -> DefaultLevel {
                match self {
                    $(Self::$variant => DefaultLevel::$level,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax", Error;
    DuplicateKey = "duplicate-key", Error;
    Schema = "schema", Error;
    Unsupported = "unsupported", Error;
    Limit = "limit", Error;
    Exclusive = "exclusive", Error;
    FormulaSyntax = "formula-syntax", Error;
    UnknownFunction = "unknown-function", Error;
    UnknownModule = "unknown-module", Error;
    UnknownReference = "unknown-reference", Error;
    UnknownType = "unknown-type", Error;
    ModuleCycle = "module-cycle", Error;
    BadParam = "bad-param", Error;
    Isolation = "isolation", Error;
    UnconnectedInput = "unconnected-input", Error;
    Cycle = "cycle", Error;
    TypeMismatch = "type-mismatch", Error;
    Unrepresentable = "unrepresentable", Error;
    Unsatisfiable = "unsatisfiable", Error;
    Unproven = "unproven", Error;
    NameCollision = "name-collision", Error;
    UnitMismatch = "unit-mismatch", Deny;
    UnknownKey = "unknown-key", Warn;
    TextNotFormula = "text-not-formula", Warn;
    AmbiguousPower = "ambiguous-power", Warn;
    FanIn = "fan-in", Warn;
    ImplicitState = "implicit-state", Warn;
    ComponentLoop = "component-loop", Warn;
    Unused = "unused", Warn;
    OutOfRange = "out-of-range", Warn;
    UnknownUnit = "unknown-unit", Warn;
    KgAsForce = "kg-as-force", Warn;
    Deprecated = "deprecated", Warn;
    Saturates = "saturates", Warn;
    Precedence = "precedence", Warn;
    NeverEqual = "never-equal", Warn;
    BadArgument = "bad-argument", Warn;
    FirstTick = "first-tick", Warn;
    PossibleInfinity = "possible-infinity", Warn;
    Imprecise = "imprecise", Warn;
    TemperatureScale = "temperature-scale", Warn;
    Unreachable = "unreachable", Warn;
    PossibleNan = "possible-nan", Allow;
}

impl Code {
    /// The code that `allow` or `deny` names, or why it cannot be one.
    pub fn lint(name: &str) -> Result<Self, String> {
        let is_lint = |code: &Self| code.default_level() != DefaultLevel::Error;
        let lints = Self::ALL.iter().copied().filter(is_lint).map(Self::name);
        match Self::ALL.iter().copied().find(|code| code.name() == name) {
            Some(code) if is_lint(&code) => Ok(code),
            Some(_) => Err(format!("`{name}` is always an error, and cannot be allowed or denied")),
            None => Err(match super::nearest(name, lints.clone()) {
                Some(near) => format!("no warning is called `{name}`; did you mean `{near}`?"),
                None => {
                    format!("no warning is called `{name}`; there are {}", super::listed(lints))
                }
            }),
        }
    }

    /// Whether it is an error that no setting can allow.
    pub fn is_always_error(self) -> bool {
        self.default_level() == DefaultLevel::Error
    }
}
