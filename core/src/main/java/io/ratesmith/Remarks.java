package io.ratesmith;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The warnings of some partitions, in which those that differ only in their rows and figures are given once. */
@Internal
public record Remarks(List<Remark> all) {
    private static final Pattern FIGURES =
            Pattern.compile("(partition|row|line) \\d+(, )?| and [\\d,]+ more(, )?|[\\d,.]+( rows?| polic\\w+)?");
    private static final int MOST = 100;

    /** These remarks and those of a later partition, with like ones counted once. */
    public Remarks plus(Remarks later) {
        Map<String, Remark> merged = new LinkedHashMap<>();
        all.forEach(remark -> merged.merge(remark.key(), remark, Remark::plus));
        later.all.forEach(remark -> merged.merge(remark.key(), remark, Remark::plus));
        merged.values().removeIf(remark -> !remark.absent.isEmpty() && !(has(remark) && later.has(remark)));
        return new Remarks(merged.values().stream().limit(MOST).toList());
    }

    private boolean has(Remark remark) {
        return all.stream().anyMatch(other -> other.absent.equals(remark.absent));
    }

    /** Each warning once, with the number of other partitions that gave it. */
    public List<Diagnostic> warnings() {
        return all.stream()
                .map(remark -> remark.others == 0 || !remark.absent.isEmpty()
                        ? remark.warning
                        : remark.warning.followedBy(
                                "The like holds in " + Words.count(remark.others, "more partition") + "."))
                .toList();
    }

    /**
     * One warning.
     *
     * @param absent what it says that no row has, which holds only if every partition says so; or empty text
     * @param others how many more partitions had one like it
     */
    public record Remark(Diagnostic warning, String absent, long others) {
        private String key() {
            return absent.isEmpty() ? FIGURES.matcher(warning.message()).replaceAll("") : absent;
        }

        private Remark plus(Remark later) {
            return new Remark(warning, absent, others + later.others + 1);
        }
    }
}
