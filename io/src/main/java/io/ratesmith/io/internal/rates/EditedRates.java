package io.ratesmith.io.internal.rates;

import static io.ratesmith.io.internal.rates.RateSheet.EFFECT;
import static io.ratesmith.io.internal.rates.RateSheet.MODEL;
import static io.ratesmith.io.internal.rates.RateSheet.PERIL;
import static io.ratesmith.io.internal.rates.RateSheet.RELATIVITY;
import static io.ratesmith.io.internal.rates.RateSheet.TERM;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.read.Page;
import io.ratesmith.io.internal.read.Page.Line;
import io.ratesmith.io.internal.read.ReadSettings;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.Role;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The overrides in a file of rates that a user has edited. Every relativity of the pure premium becomes one, so that the
 * study checks them all against its fit. An edit of any other rate is refused, as it would have no effect.
 */
public final class EditedRates {
    // In a CSV file, Excel keeps as few as six digits of a small number.
    private static final double SAME = 1e-5;
    private static final String BASE_REMEDY = "To move all premiums, use balance or a loading in the study";

    private final List<RateOverride> overrides = new ArrayList<>();
    private final Map<List<String>, Place> seen = new HashMap<>();
    // Each peril's, by its name in the workbook's summary.
    private final Map<String, Double> baseRates = new HashMap<>();

    private EditedRates() {}

    /** Reads {@code rates.xlsx} or {@code rates.csv}. */
    public static List<RateOverride> read(Path file, ReadSettings settings) {
        EditedRates rates = new EditedRates();
        List<Page> pages = Page.allOf(file, settings);
        for (Page page : pages) {
            RateSheet.of(file.toString(), page)
                    .ifPresent(sheet -> sheet.lines().forEach(line -> rates.add(sheet, line)));
        }
        if (rates.overrides.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.ofFile(file.toString()),
                    "this file has no relativity of the pure premium",
                    "Name the rates.xlsx or rates.csv that price wrote. The models need terms, and the log link");
        }
        pages.stream()
                .filter(page -> page.sheet().equals("Summary") && !page.lines().isEmpty())
                .forEach(page -> rates.requireSummary(new RateSheet(file.toString(), page, 0), page));
        return List.copyOf(rates.overrides);
    }

    private void add(RateSheet sheet, Line line) {
        String model = sheet.has(MODEL) ? sheet.text(line, MODEL) : Role.PURE_PREMIUM.key();
        List<String> models = Arrays.stream(Role.values()).map(Role::key).toList();
        if (!models.contains(model)) {
            throw sheet.fault(line, MODEL, "there is no model " + Words.quoted(model), Words.choices(model, models));
        }
        boolean hasNone = sheet.text(line, RELATIVITY).isEmpty()
                && sheet.text(line, Rate.FITTED).isEmpty();
        String link = sheet.text(line, "link");
        if (hasNone && ((!link.isEmpty() && !link.equals("log")) || (sheet.has(EFFECT) && isVoid(sheet, line)))) {
            return;
        }
        boolean isPure = model.equals(Role.PURE_PREMIUM.key());
        boolean isBase = sheet.text(line, TERM).equals(Rate.BASE);
        if (isPure && !isBase) {
            addOverride(sheet, line);
            return;
        }
        double relativity = sheet.number(line, RELATIVITY);
        double written = sheet.has(EFFECT) ? Math.exp(sheet.number(line, EFFECT)) : Double.NaN;
        if (!isSame(relativity, written)) {
            throw sheet.fault(
                    line,
                    RELATIVITY,
                    (isBase ? "the base rate" : "a relativity of " + model) + " cannot be overridden",
                    (Double.isNaN(written) ? "Remove this line. " : "Put back " + Numerals.rounded(written, 8) + ". ")
                            + (isBase ? BASE_REMEDY : "Edit the line of pure_premium instead"));
        }
        if (isPure) {
            baseRates.put((sheet.text(line, PERIL) + " base rate").strip(), relativity);
        }
    }

    // A line that was written without an estimate, as for a level that the data cannot tell from others.
    private static boolean isVoid(RateSheet sheet, Line line) {
        return sheet.text(line, EFFECT).isEmpty() && !sheet.text(line, "link").isEmpty();
    }

    private void addOverride(RateSheet sheet, Line line) {
        String peril = sheet.text(line, PERIL);
        String term = sheet.text(line, TERM);
        String level = sheet.level(line);
        Place place = sheet.place(line, RELATIVITY);
        Place earlier = seen.putIfAbsent(List.of(peril, term, level), place);
        if (earlier != null) {
            throw sheet.fault(
                    line,
                    RELATIVITY,
                    Words.printable(term + " " + level) + " has a line already, at " + earlier,
                    "Keep one");
        }
        double relativity = sheet.number(line, RELATIVITY);
        double fitted = Double.NaN;
        if (sheet.has(Rate.FITTED)) {
            fitted = sheet.number(line, Rate.FITTED);
            requireEffect(sheet, line, relativity, fitted);
        } else if (sheet.has(EFFECT)) {
            fitted = Math.exp(sheet.number(line, EFFECT));
        }
        overrides.add(RateOverride.of(new RateOverride.Entry(
                peril,
                term,
                Optional.of(level),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                relativity,
                sheet.text(line, EditableRates.WHY),
                fitted,
                place)));
    }

    // Only a line that was written as an override has an effect of its own, and such a line has no interval.
    private static void requireEffect(RateSheet sheet, Line line, double relativity, double fitted) {
        boolean wasFitted = !sheet.text(line, "lower").isEmpty()
                && !sheet.text(line, EFFECT).isEmpty();
        if (wasFitted && isSame(relativity, fitted) && !isSame(Math.exp(sheet.number(line, EFFECT)), fitted)) {
            throw sheet.fault(
                    line,
                    EFFECT,
                    "the effect and the fitted relativity of this line differ",
                    "Put back what price wrote, and edit only relativity and why");
        }
    }

    private void requireSummary(RateSheet summary, Page page) {
        for (Line line : page.lines()) {
            Double written = baseRates.get(summary.text(line, "item"));
            if (written != null && summary.has("value") && !isSame(summary.number(line, "value"), written)) {
                throw summary.fault(
                        line,
                        "value",
                        "the base rate cannot be overridden",
                        "Put back " + Numerals.rounded(written, 8) + ". " + BASE_REMEDY);
            }
        }
    }

    private static boolean isSame(double first, double second) {
        return Math.abs(first - second) <= SAME * second;
    }
}
