package io.ratesmith.report.internal;

import java.util.List;
import java.util.Map;

/**
 * A report, ready for its template. All text is plain, and the template escapes it.
 *
 * @param figures the headline results, by label
 */
public record Page(
        String title, String remark, Map<String, String> figures, List<String> warnings, List<Section> sections) {
    /** A heading with a line of explanation, charts and tables. */
    public record Section(String title, String note, List<Figure> charts, List<Grid> tables) {}

    /** A chart: its caption, and the JSON from which the page's script draws it. */
    public record Figure(String caption, String json, boolean wide) {}

    /** A table of formatted cells. */
    public record Grid(String caption, List<String> header, List<Boolean> numeric, List<List<String>> rows) {}
}
