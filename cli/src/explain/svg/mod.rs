//! Explanations as a picture, one below the other.

mod axis;
mod canvas;
mod panel;

use crate::scenario::Header;
use canvas::Canvas;
use harqack_model::explain::Explanation;

/// Further reports are counted, and not drawn.
const MOST_REPORTS: usize = 32;
/// In pixels. Renderers stop at 32,767.
const LARGEST: f64 = 30_000.0;
const MARGIN: f64 = 14.0;

/// Fill and stroke, each with its line in the key.
mod paint {
    pub const DOWNLINK: &str = r##"fill="#dbeafe""##;
    pub const FLEXIBLE: &str = r##"fill="#f1f5f9""##;
    pub const UPLINK: &str = r##"fill="#fde68a""##;
    pub const FEEDBACK: &str = r##"fill="#b45309""##;
    pub const DCI: &str = r##"fill="#1e3a8a""##;
    pub const OCCASION: &str = r##"fill="none" stroke="#475569" stroke-dasharray="3 2""##;
    pub const ACK: &str = r##"fill="#15803d""##;
    pub const NACK: &str = r##"fill="#dc2626""##;
    pub const NEITHER: &str = r##"fill="#64748b""##;

    pub const KEY: [(&str, &str); 9] = [
        (DOWNLINK, "downlink"),
        (FLEXIBLE, "flexible"),
        (UPLINK, "uplink"),
        (FEEDBACK, "report"),
        (DCI, "DCI"),
        (ACK, "decoded"),
        (NACK, "failed"),
        (NEITHER, "no verdict"),
        (OCCASION, "Type-1 occasion"),
    ];
}

#[derive(Default)]
pub struct Picture {
    canvas: Canvas,
    height: f64,
    reports: usize,
    drawn: usize,
}

impl Picture {
    pub fn add(&mut self, header: &Header, explanation: &Explanation) {
        self.reports += 1;
        if self.drawn < MOST_REPORTS
            && let Some(height) = panel::draw(&mut self.canvas, self.height + MARGIN, header, explanation)
        {
            (self.height, self.drawn) = (height, self.drawn + 1);
        }
    }

    pub fn left_out(&self) -> usize {
        self.reports - self.drawn
    }

    pub fn reports(&self) -> usize {
        self.reports
    }

    /// The file.
    pub fn finish(self) -> String {
        let (mut canvas, mut x, y) = (self.canvas, MARGIN, self.height + MARGIN);
        for (paint, meaning) in paint::KEY {
            canvas.rect(&(x..x + 14.0), y, 12.0, paint);
            canvas.text(x + 19.0, y + 10.0, r##"fill="#475569""##, meaning);
            x += 32.0 + canvas::CHARACTER * meaning.len() as f64;
        }
        canvas.text(x, y + 10.0, r##"fill="#475569""##, "H: process; S: SPS");
        let (width, height) = ((canvas.width + MARGIN).ceil(), y + 12.0 + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" \
             fill=\"#0f172a\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            canvas.elements
        )
    }
}
