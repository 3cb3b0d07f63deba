package io.ratesmith;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.Remarks;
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
    public synchronized void warn(String warning) {
        warnings.add(new Remarks.Remark(warning, "", 0));
    }

    /** Adds a warning that no row has something. Of a table in parts, it holds only if every part gives it. */
    @Internal
    public synchronized void warnOfAbsence(String absent, String warning) {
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

    /** Reports rows that cannot be used, and what becomes of them. A strict call fails instead. */
    public void setAside(String place, String cause, String consequence) {
        if (strict) {
            throw new InputException(
                    place, cause, "Correct these rows, leave them out with --where, or run without --strict");
        }
        warn(place + ": " + cause + ". " + consequence + ".");
    }

    /** The warnings so far, in order. */
    public synchronized List<String> warnings() {
        return warnings.stream().map(Remarks.Remark::text).distinct().toList();
    }
}
