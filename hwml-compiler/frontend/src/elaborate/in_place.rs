//! Array types that are written in place, such as `float[4][2]` or `bool[cells]`.

use hwml_model::design::Type;
use hwml_model::diagnostic::{Code, Diagnostic, too_many_signals};
use hwml_model::source::{MAX_DEPTH, MAX_SIGNALS, Name, SourceStr, Span};

/// The name of an element's type, and the formula in each pair of brackets after it.
pub(super) struct InPlace {
    pub element: Name,
    pub lengths: Vec<SourceStr>,
    span: Span,
}

impl InPlace {
    /// Gives `None` for a plain name, and for anything else that is not of this form.
    pub fn parse(name: &Name) -> Option<Self> {
        let (text, first) = (name.text.trim_end(), name.text.find('[').filter(|&at| at > 0)?);
        let whole = SourceStr::verbatim(text, name.span);
        let (mut lengths, mut start, mut depth) = (Vec::new(), first, 0_usize);
        for (at, c) in text.char_indices().skip_while(|&(at, _)| at < first) {
            match (c, depth) {
                ('[', 0) => (start, depth) = (at + 1, 1),
                (']', 1) => {
                    lengths.push(SourceStr::verbatim(&text[start..at], whole.span_of(start..at)));
                    depth = 0;
                }
                (_, 0) => return None,
                ('[', _) => depth += 1,
                (']', _) => depth -= 1,
                _ => {}
            }
        }
        let element = Name { text: text[..first].trim().into(), span: whole.span_of(0..first) };
        (depth == 0).then_some(Self { element, lengths, span: name.span })
    }

    /// The type, given that of an element and the value of each length.
    pub fn array(&self, element: Type, shape: &[usize]) -> Result<Type, Box<Diagnostic>> {
        if shape.len() + element.shape().len() > MAX_DEPTH {
            return Err(too_deep(self.span).into());
        }
        if element == Type::Broken {
            return Ok(element);
        }
        let ty = element.in_shape(shape);
        if ty.size() as u64 > MAX_SIGNALS {
            Err(too_many_signals(self.span).into())
        } else {
            Ok(ty)
        }
    }
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("types nest more than {MAX_DEPTH} levels deep");
    Diagnostic::new(Code::Limit, span, message).help("make them flatter")
}
