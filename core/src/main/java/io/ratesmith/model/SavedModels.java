package io.ratesmith.model;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Version;
import io.ratesmith.spi.Model;
import io.ratesmith.table.Source;

/** The envelope of model and tariff files: their format, version, specification and provenance. */
@Internal
public final class SavedModels {
    /** The format of a file that holds one model. */
    public static final String MODEL = "ratesmith-model";

    private static final int OLDEST_VERSION = 1;
    private static final int VERSION = 2;

    private SavedModels() {}

    /** The first fields of a file of this format. */
    public static Node.Builder header(String format) {
        return Node.builder().put("format", format).put("format_version", VERSION);
    }

    /** The format that a file claims, or empty text. */
    public static String formatOf(Node saved) {
        return saved.shape() == Node.Shape.FIELDS
                ? saved.find("format").map(Node::toString).orElse("")
                : "";
    }

    /** Refuses another format, or a newer version of this one. */
    public static void requireFormat(Node saved, String format) {
        if (!formatOf(saved).equals(format)) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    saved.location(),
                    "this is not a " + format + " file",
                    format.equals(MODEL)
                            ? "Give a file that fit `save` or price wrote"
                            : "Give the tariff.json that price wrote");
        }
        Node version = saved.get("format_version");
        if (version.asInt() < OLDEST_VERSION || version.asInt() > VERSION) {
            throw new InputException(
                    Reason.NEWER_FORMAT,
                    version.location(),
                    "the file has format version " + version.asInt() + ", but Ratesmith " + Version.CURRENT
                            + " reads versions " + OLDEST_VERSION + " to " + VERSION,
                    "Open it with a newer Ratesmith");
        }
    }

    /** A model in its envelope. */
    public static Node save(FittedModel model) {
        Provenance provenance = model.provenance();
        return header(MODEL)
                .put("model", provenance.model())
                .put("specification", provenance.spec().save())
                .put("provenance", save(provenance.input(), provenance.rows(), provenance.version()))
                .put("fit", model.state())
                .build();
    }

    /** The record of one input. */
    public static Node save(Source input, long rows, String version) {
        return Node.builder()
                .put("input", input.name())
                .put("input_sha256", input.sha256())
                .put("rows", (double) rows)
                .put("product_version", version)
                .build();
    }

    /** Opens the envelope, and lets the named model read its own state. */
    public static FittedModel load(Node saved, Parts parts, Workers workers) {
        requireFormat(saved, MODEL);
        Node origin = saved.get("provenance");
        Provenance provenance = new Provenance(
                saved.get("model").asText(),
                ModelSpec.load(saved.get("specification")),
                new Source(
                        origin.get("input").asText(), origin.get("input_sha256").asText()),
                (long) origin.get("rows").asNumber(),
                origin.get("product_version").asText());
        try {
            return parts.get(Model.class, provenance.model()).load(saved.get("fit"), provenance, parts, workers);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | NegativeArraySizeException damage) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    saved.get("fit").location(),
                    "the parts of this model do not fit together (" + damage.getMessage() + ")",
                    "Restore the file, or fit the model again");
        }
    }
}
