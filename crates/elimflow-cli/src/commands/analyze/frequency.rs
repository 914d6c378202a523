//! Prints block frequencies.

use std::io;

use anyhow::Result;
use elimflow::graph::NodeMap;
use elimflow::paths::Options;
use serde::{Serialize, Serializer};

use crate::print::Text;
use crate::request::{Medium, Request};

pub(super) fn answer(request: Request<'_, '_>, options: &Options) -> Result<()> {
    let visits = elimflow::frequencies(request.function, options)?;
    match request.medium() {
        Medium::Text(text) => Ok(write_text(text, &visits)?),
        Medium::Json(json) => {
            Ok(json.each_node("frequency", |node| Visits(visits[node]))?.close()?)
        }
        Medium::Picture(canvas) => canvas.draw(|it| it.frequency(|node| visits[node])),
    }
}

fn write_text(mut text: Text<'_, '_>, visits: &NodeMap<f64>) -> io::Result<()> {
    text.heading("expected visits for one entry")?;
    for (node, &visits) in visits.iter() {
        text.row(Some(node))?;
        if visits == 0.0 || (1e-2..1e7).contains(&visits) {
            writeln!(text, "{visits:12.4}")?;
        } else {
            writeln!(text, "{visits:12.3e}")?;
        }
    }
    Ok(())
}

/// JSON has no number for infinity.
struct Visits(f64);

impl Serialize for Visits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_infinite() {
            serializer.serialize_str("inf")
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}
