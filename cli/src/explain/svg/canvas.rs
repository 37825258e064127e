//! SVG elements.

use crate::scenario::printable;
use std::fmt::Write;
use std::ops::Range;

/// A generous width for a character of the 12 px font.
pub const CHARACTER: f64 = 6.6;

/// Elements in drawing order, and how far to the right they reach.
#[derive(Default)]
pub struct Canvas {
    pub elements: String,
    pub width: f64,
}

impl Canvas {
    /// `paint` is the element's fill and stroke attributes.
    pub fn rect(&mut self, x: &Range<f64>, y: f64, height: f64, paint: &str) {
        let (left, width) = (x.start, x.end - x.start);
        self.width = self.width.max(x.end);
        self.add(format_args!(r#"<rect x="{left:.1}" y="{y}" width="{width:.1}" height="{height}" {paint}/>"#));
    }

    /// Text from `x` to the right.
    pub fn text(&mut self, x: f64, y: f64, attributes: &str, text: &str) {
        self.width = self.width.max(x + CHARACTER * printable(text).chars().count() as f64);
        self.add(format_args!(r#"<text x="{x:.1}" y="{y}" {attributes}>{}</text>"#, escape(text)));
    }

    /// Small text in the middle of `x`, if it fits there. Returns whether it does.
    pub fn label(&mut self, x: &Range<f64>, y: f64, fill: &str, text: &str) -> bool {
        let fits = x.end - x.start >= 5.8 * text.chars().count() as f64;
        if fits {
            let (x, text) = (x.start.midpoint(x.end), escape(text));
            let look = format!(r#"text-anchor="middle" font-size="10" fill="{fill}""#);
            self.add(format_args!(r#"<text x="{x:.1}" y="{y}" {look}>{text}</text>"#));
        }
        fits
    }

    /// An arrow down from a point, then left to another.
    pub fn arrow(&mut self, (x, y): (f64, f64), (to_x, to_y): (f64, f64), colour: &str, dashed: bool) {
        let (dashes, back) = (if dashed { r#" stroke-dasharray="3 3""# } else { "" }, to_x + 6.0);
        self.add(format_args!(r#"<circle cx="{x:.1}" cy="{y}" r="2" fill="{colour}"/>"#));
        self.add(format_args!(r#"<path d="M{x:.1} {y}V{to_y}H{back}" fill="none" stroke="{colour}"{dashes}/>"#));
        self.add(format_args!(r#"<path d="M{to_x} {to_y}l7 -3.5v7z" fill="{colour}"/>"#));
    }

    fn add(&mut self, element: std::fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.elements, "{element}");
    }
}

/// A user's text as character data, with nothing that XML forbids.
fn escape(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
