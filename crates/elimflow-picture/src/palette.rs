//! The colours that DOT and SVG share.

use std::fmt;

use crate::{Arrow, Fill, Group, Stroke};

#[derive(Clone, Copy)]
pub(crate) struct Colour(u32);

pub(crate) const INK: Colour = Colour(0x1f2937);
pub(crate) const FAINT_INK: Colour = Colour(0x5b6472);
pub(crate) const FRAME: Colour = Colour(0x94a3b8);
pub(crate) const PAPER: Colour = Colour(0xffffff);

/// The heat scale's colours. They are evenly spaced on it, and all light enough for dark text.
const HEAT: [Colour; 4] = [Colour(0xfffde7), Colour(0xfee08b), Colour(0xfda55d), Colour(0xf2664f)];

impl Colour {
    fn channels(self) -> [u8; 4] {
        self.0.to_be_bytes()
    }

    fn of_heat(heat: f64) -> Self {
        let heat = if heat.is_nan() { 0.0 } else { heat.clamp(0.0, 1.0) };
        let place = heat * (HEAT.len() - 1) as f64;
        let step = (place as usize).min(HEAT.len() - 2);
        let [cold, hot] = [step, step + 1].map(|step| HEAT[step].channels().map(f64::from));
        let mix = |at: usize| (cold[at] + (hot[at] - cold[at]) * (place - step as f64)) as u8;
        Self(u32::from_be_bytes(std::array::from_fn(mix)))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

impl Fill {
    pub(crate) fn colour(self) -> Colour {
        match self {
            Self::Plain => PAPER,
            Self::Accent => Colour(0xcfe3ff),
            Self::Muted => Colour(0xe2e4e8),
            Self::Heat(heat) => Colour::of_heat(heat),
        }
    }
}

impl Arrow {
    pub(crate) fn colour(&self) -> Colour {
        match self.stroke {
            Stroke::Bold => Colour(0x1d4ed8),
            _ if self.is_back => Colour(0xd02626),
            Stroke::Dashed => Colour(0x0f766e),
            Stroke::Solid => Colour(0x475060),
        }
    }
}

impl Group {
    /// A shade that differs from the parent's.
    pub(crate) fn colour(&self) -> Colour {
        [Colour(0xf3f6fb), Colour(0xe6ecf6)][self.depth % 2]
    }
}
