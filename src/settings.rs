//! The settings, and the one table that names, reads and shows them.

use crate::syntax::Model;

#[derive(Clone, Debug)]
pub struct Settings {
    /// `None` follows the terminal.
    pub width: Option<usize>,
    pub height: Option<usize>,
    pub ascii: bool,
    pub color: Color,
    pub theme: Theme,
    pub notation: Notation,
    pub names: Names,
    pub fuel: u64,
    pub depth: usize,
    pub order: bool,
    pub nodes: usize,
    pub view: View,
    pub strategy: Strategy,
    pub steps: usize,
    pub bound: usize,
    pub trace: bool,
    /// `None` picks the model from each statement.
    pub model: Option<Model>,
}

/// A setting with a few named values.
pub trait Choice: Copy + PartialEq + 'static {
    const NAMES: &'static [(&'static str, Self)];

    fn read(text: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, value)| *value)
    }

    fn show(self) -> String {
        Self::NAMES.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name).into()
    }
}

macro_rules! choice {
    ($choice:ident { $($variant:ident = $name:literal),* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $choice { $($variant),* }

        impl Choice for $choice {
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, Self::$variant)),*];
        }
    };
}

choice!(Color { Auto = "auto", Always = "always", Never = "never" });
choice!(Theme { Dark = "dark", Light = "light", Mono = "mono" });
choice!(View { Auto = "auto", Tables = "tables", Types = "types", Denotation = "denotation", Agda = "agda" });
choice!(Strategy { Auto = "auto", Normal = "normal", Name = "name", Value = "value" });
choice!(Notation { Named = "named", Plfa = "plfa" });
choice!(Names { Words = "words", Letters = "letters" });

impl Choice for bool {
    const NAMES: &'static [(&'static str, Self)] =
        &[("on", true), ("off", false), ("true", true), ("false", false)];
}

impl Choice for Option<Model> {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("auto", None),
        ("filter", Some(Model::Filter)),
        ("cbv", Some(Model::Cbv)),
        ("systemf", Some(Model::SystemF)),
        ("refs", Some(Model::Refs)),
    ];
}

pub const DEFAULT_FUEL: u64 = 10_000_000;

impl Default for Settings {
    fn default() -> Self {
        Self {
            width: None,
            height: None,
            ascii: false,
            color: Color::Auto,
            theme: Theme::Dark,
            notation: Notation::Named,
            names: Names::Words,
            fuel: DEFAULT_FUEL,
            depth: 3,
            order: false,
            nodes: 60,
            view: View::Auto,
            strategy: Strategy::Auto,
            steps: 20,
            bound: 6,
            trace: false,
            model: None,
        }
    }
}

pub struct Setting {
    pub name: &'static str,
    /// The words that it takes, between bars, or the range of numbers.
    pub takes: &'static str,
    pub purpose: &'static str,
    pub show: fn(&Settings) -> String,
    set: fn(&mut Settings, &str) -> Option<()>,
}

macro_rules! setting {
    ($field:ident, $takes:literal, $purpose:literal) => {
        setting!($field, $takes, $purpose, Choice::read, Choice::show)
    };
    ($field:ident, $takes:literal, $purpose:literal, $read:expr, $show:expr) => {
        Setting {
            name: stringify!($field),
            takes: $takes,
            purpose: $purpose,
            show: |settings| $show(settings.$field),
            set: |settings, text| $read(text).map(|value| settings.$field = value),
        }
    };
}

pub const SETTINGS: &[Setting] = &[
    setting!(width, "auto, or 10 to 10000", "the columns to fill", extent, show_extent),
    setting!(height, "auto, or 10 to 10000", "the rows to fit", extent, show_extent),
    setting!(ascii, "on|off", "ASCII in place of symbols"),
    setting!(color, "auto|always|never", "when to use colour"),
    setting!(theme, "dark|light|mono", "colours for the background"),
    setting!(notation, "named|plfa", "names, or PLFA's indices"),
    setting!(names, "words|letters", "whether xy is one name or two"),
    setting!(fuel, "a whole number", "the steps a statement may take", number(0, u64::MAX), digits),
    setting!(depth, "0 to 10000", "where an endless value is cut", number(0, 10_000), digits),
    setting!(order, "on|off", "the ⊑ proof above each sub"),
    setting!(nodes, "1 to 2000", "the largest tree drawn whole", number(1, 2000), digits),
    setting!(view, "auto|tables|types|denotation|agda", "how a derivation reads"),
    setting!(strategy, "auto|normal|name|value", "the order of :steps"),
    setting!(steps, "1 to 10000", "how many :steps shows", number(1, 10_000), digits),
    setting!(bound, "0 to 40", "the largest guess of :enumerate", number(0, 40), digits),
    setting!(trace, "on|off", "the guesses of :enumerate"),
    setting!(model, "auto|filter|cbv|systemf|refs", "the model that answers"),
];

impl Setting {
    pub fn named(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.name == name || name == "colour" && setting.name == "color")
    }

    /// Changes the setting, or says what it takes.
    pub fn set(&self, settings: &mut Settings, text: &str) -> Result<(), String> {
        (self.set)(settings, text).ok_or_else(|| format!("`{}` takes {}", self.name, self.takes))
    }
}

fn number<N: std::str::FromStr + PartialOrd + Copy>(least: N, most: N) -> impl Fn(&str) -> Option<N> {
    move |text| text.replace(['_', ','], "").parse().ok().filter(|n| (least..=most).contains(n))
}

fn digits(number: impl ToString) -> String {
    number.to_string()
}

fn extent(text: &str) -> Option<Option<usize>> {
    if text == "auto" { Some(None) } else { number(10, 10_000)(text).map(Some) }
}

fn show_extent(extent: Option<usize>) -> String {
    extent.map_or("auto".into(), digits)
}
