package io.ratesmith;

import io.ratesmith.internal.Internal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the warnings of one call. */
public final class Notices {
    private final boolean strict;
    private final Set<Remarks.Remark> warnings = new LinkedHashSet<>();

    private Notices(boolean strict) {
        this.strict = strict;
    }

    /** An empty collection. A strict one turns rows that would be set aside into an error. */
    public static Notices of(boolean strict) {
        return new Notices(strict);
    }

    /** Adds a warning, in whole sentences. The same one is kept once. */
    public void warn(String warning) {
        warn(Diagnostic.ofText(warning));
    }

    /** Adds a warning with its reason. The cause and the remedy are as in {@link Diagnostic#of}. */
    public void warn(Reason reason, Place place, String cause, String remedy) {
        warn(Diagnostic.of(reason, place, cause, remedy));
    }

    /** Adds a warning. The same one is kept once. */
    public synchronized void warn(Diagnostic warning) {
        warnings.add(new Remarks.Remark(warning, "", 0));
    }

    /** Adds a warning that no row has something. Of a table in parts, it holds only if every part gives it. */
    @Internal
    public synchronized void warnOfAbsence(String absent, Diagnostic warning) {
        warnings.add(new Remarks.Remark(warning, absent, 0));
    }

    /** The warnings so far, to be joined with those of other partitions. */
    @Internal
    public synchronized Remarks remarks() {
        return new Remarks(List.copyOf(warnings));
    }

    /** Whether rows that would be set aside are an error. */
    @Internal
    public boolean isStrict() {
        return strict;
    }

    /** Adds a warning of something that a strict call refuses instead. */
    @Internal
    public void warnOrRefuse(Diagnostic doubt) {
        if (strict) {
            throw new InputException(doubt, null);
        }
        warn(doubt);
    }

    /** Reports rows that cannot be used, and what becomes of them. A strict call fails instead. */
    public void setAside(String place, String cause, String consequence) {
        setAside(Reason.OTHER, Place.of(place), cause, consequence);
    }

    /** The same with a reason. */
    public void setAside(Reason reason, Place place, String cause, String consequence) {
        if (strict) {
            throw new InputException(
                    reason, place, cause, "Correct these rows, leave them out with `where`, or run without `strict`");
        }
        warn(new Diagnostic(reason, place, cause + ". " + consequence + ".", "Correct these rows"));
    }

    /** The warnings so far, in order. */
    public List<String> warnings() {
        return Diagnostic.messages(diagnostics());
    }

    /** The same with their reasons and places. */
    public synchronized List<Diagnostic> diagnostics() {
        return warnings.stream().map(Remarks.Remark::warning).distinct().toList();
    }
}
