//! SVG plots of lines and dots.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::Result;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];
const FONT: &str = "sans-serif";

pub(super) type Points = Vec<(f64, f64)>;

/// How a series is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Line,
    Dots,
}

/// A plot whose horizontal axis is logarithmic.
pub(super) struct Plot<'a> {
    pub(super) title: &'a str,
    pub(super) x_label: &'a str,
    pub(super) y_label: &'a str,
    pub(super) y_is_logarithmic: bool,
    pub(super) series: Vec<(String, Mark, Points)>,
}

impl Plot<'_> {
    /// Points that a logarithmic axis cannot show are left out.
    pub(super) fn into_svg(mut self) -> Result<String> {
        for (_, _, points) in &mut self.series {
            points.retain(|&(x, y)| x > 0.0 && (y > 0.0 || !self.y_is_logarithmic));
        }
        let Range { start, end } = self.extent(|point| point.1);
        if self.y_is_logarithmic {
            self.draw((start / 1.5..end * 4.0).log_scale())
        } else {
            // The room on top is for the legend.
            self.draw(start * 0.9..end * 1.15)
        }
    }

    fn extent(&self, coordinate: fn(&(f64, f64)) -> f64) -> Range<f64> {
        let figures = self.series.iter().flat_map(|(_, _, points)| points).map(coordinate);
        figures.clone().reduce(f64::min).unwrap_or(1.0)..figures.fold(1.0, f64::max)
    }

    fn draw<Y>(&self, y_axis: Y) -> Result<String>
    where
        Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, (720, 480)).into_drawing_area();
        area.fill(&WHITE)?;
        let Range { start, end } = self.extent(|point| point.0);
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, (FONT, 22))
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(68)
            .build_cartesian_2d((start / 1.2..end * 1.2).log_scale(), y_axis)?;
        (chart.configure_mesh().x_desc(self.x_label).y_desc(self.y_label))
            .x_labels(6)
            .x_label_formatter(&label)
            .y_label_formatter(&label)
            .label_style((FONT, 16))
            .max_light_lines(0)
            .draw()?;
        for ((name, mark, points), &colour) in self.series.iter().zip(COLOURS.iter().cycle()) {
            let drawn = if *mark == Mark::Line {
                chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?
            } else {
                // Thousands of functions would make a huge file, so dots that overlap are drawn once.
                let mut taken = BTreeSet::new();
                let mut dots = points.clone();
                dots.retain(|dot| {
                    let (x, y) = chart.backend_coord(dot);
                    taken.insert((x / 4, y / 4))
                });
                chart
                    .draw_series(dots.into_iter().map(|dot| Circle::new(dot, 2, colour.filled())))?
            };
            drawn.label(name).legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
        }
        (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
            .label_font((FONT, 16))
            .background_style(WHITE.mix(0.85))
            .draw()?;
        area.present()?;
        drop((chart, area));
        Ok(svg)
    }
}

fn label(figure: &f64) -> String {
    if *figure >= 1e4 {
        format!("{figure:.0e}")
    } else {
        ((figure * 100.0).round() / 100.0).to_string()
    }
}
