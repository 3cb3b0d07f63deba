package io.ratesmith.cli;

import io.ratesmith.io.Dialect;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags that settle how a table is read. */
final class TableOptions {
    private final Map<String, String> given = new LinkedHashMap<>();

    @Option(names = "--encoding", order = 70, paramLabel = "NAME", description = "Such as utf-8 or windows-1254.")
    void encoding(String name) {
        given.put("encoding", name);
    }

    @Option(names = "--separator", order = 71, paramLabel = "NAME", description = "comma, semicolon, tab or bar.")
    void separator(String name) {
        given.put("separator", name);
    }

    @Option(names = "--decimal", order = 72, paramLabel = "MARK", description = "point or comma.")
    void decimal(String mark) {
        given.put("decimal", mark);
    }

    @Option(names = "--dates", order = 73, paramLabel = "ORDER", description = "day-first, month-first or year-first.")
    void dates(String order) {
        given.put("dates", order);
    }

    @Option(names = "--header-line", order = 74, paramLabel = "N", description = "The line with the column names.")
    void headerLine(String line) {
        given.put("header-line", line);
    }

    @Option(names = "--totals", order = 75, paramLabel = "WHAT", description = "keep or drop the last row.")
    void totals(String what) {
        given.put("totals", what);
    }

    @Option(
            names = "--sheet",
            order = 76,
            paramLabel = "NAME",
            description = "Of a workbook (default: the first that shows).")
    void sheet(String name) {
        given.put("sheet", name);
    }

    @Option(
            names = "--century-start",
            order = 77,
            paramLabel = "YEAR",
            description = "The earliest year that two digits mean (default: 1930).")
    void centuryStart(String year) {
        given.put("century-start", year);
    }

    @Option(
            names = "--time-zone",
            order = 77,
            paramLabel = "ZONE",
            description = "Where a timestamp's day is counted, such as Europe/Berlin.")
    void timeZone(String zone) {
        given.put("time-zone", zone);
    }

    @Option(
            names = "--serial-dates",
            order = 78,
            paramLabel = "COLUMNS",
            description = "Columns whose numbers are dates, such as 42767 or 20170201.")
    void serialDates(String columns) {
        given.put("serial-dates", columns);
    }

    @Option(
            names = "--serial-system",
            order = 79,
            paramLabel = "NAME",
            description = "excel (the default), excel-1904 or sas.")
    void serialSystem(String name) {
        given.put("serial-system", name);
    }

    Dialect dialect(Console console) {
        Dialect dialect = Dialect.DETECT.reporting(console::note);
        for (Map.Entry<String, String> setting : given.entrySet()) {
            dialect = dialect.with(setting.getKey(), setting.getValue());
        }
        return dialect;
    }
}
