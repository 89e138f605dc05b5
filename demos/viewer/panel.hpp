// The controls and figures beside a scene.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "render/color.hpp"

namespace sleve::viewer {

/// Values for controls, by label, as `--set` gives them.
using Settings = std::map<std::string, std::string>;

/// Each control shows itself, and returns whether its value changed in this frame.
class Panel {
public:
    /// A control takes its setting out of `settings`, as if the user had chosen it.
    explicit Panel(Settings& settings) : settings_(settings) {}

    static void title(const std::string& text);
    static void heading(const std::string& text);
    static void paragraph(const std::string& text, const render::Color& color = render::palette::muted);
    static void figure(const std::string& label, const std::string& value,
                       const render::Color& color = render::palette::white);

    /// A strip with room for `length` values, cut off at `range` either side of 0.
    static void chart(const std::string& label, const std::vector<double>& values, std::size_t length,
                      double range);

    bool slider(const std::string& label, int& value, int least, int most);
    /// A logarithmic slider needs `least` above 0.
    bool slider(const std::string& label, double& value, double least, double most, bool logarithmic = false);
    bool toggle(const std::string& label, bool& value);
    /// A row of tabs. The label is not shown.
    bool choice(const std::string& label, int& index, const std::vector<std::string>& options);
    bool menu(const std::string& label, int& index, const std::vector<std::string>& options);
    /// A row of buttons. Returns the index of the one pressed, or -1.
    int buttons(const std::vector<std::string>& labels);

private:
    bool take_setting(const std::string& label, std::string& value);
    bool take_number(const std::string& label, double& value, double least, double most, bool whole);

    Settings& settings_;
};

/// A setting has a value that its control does not offer.
class SettingError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace sleve::viewer
