package io.ratesmith;

import io.ratesmith.internal.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An error or a warning: why, where, and what to do about it. Immutable.
 *
 * <p>A message names a setting in backticks, as in {@code `decimal: comma`}. That is its key in a study, its option in
 * Java, and its flag on the command line, which prints it as one.
 */
public final class Diagnostic implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Reason reason;
    private final Place place;
    private final String body;
    private final String remedy;

    /** @param body the message after its place, in whole sentences */
    Diagnostic(Reason reason, Place place, String body, String remedy) {
        this.reason = reason;
        this.place = place;
        this.body = body;
        this.remedy = remedy;
    }

    /** The cause and the remedy are sentences without their full stop. The remedy is empty if nothing need be done. */
    public static Diagnostic of(Reason reason, Place place, String cause, String remedy) {
        return new Diagnostic(reason, place, cause + "." + (remedy.isEmpty() ? "" : " " + remedy + "."), remedy);
    }

    /** A message that comes as text alone. */
    @Internal
    public static Diagnostic ofText(String message) {
        return new Diagnostic(Reason.OTHER, Place.NOWHERE, message, "");
    }

    /** Why. */
    public Reason reason() {
        return reason;
    }

    /** Where. */
    public Place place() {
        return place;
    }

    /** What to do about it; empty if nothing need be done. */
    public String remedy() {
        return remedy;
    }

    /** The whole message: place, cause and remedy. */
    public String message() {
        return place.toString().isEmpty() ? body : place + ": " + body;
    }

    /** The same, with the wider place in which it arose put first. */
    public Diagnostic within(String wider) {
        return new Diagnostic(reason, place.within(wider), body, remedy);
    }

    Diagnostic followedBy(String sentence) {
        return new Diagnostic(reason, place, body + " " + sentence, remedy);
    }

    /** The message of each. */
    @Internal
    public static List<String> messages(List<Diagnostic> all) {
        return all.stream().map(Diagnostic::message).toList();
    }

    /** The keys {@code warnings} and {@code diagnostics} of a summary. */
    public static Node summary(List<Diagnostic> all) {
        return Node.builder()
                .put("warnings", Node.texts(messages(all)))
                .put("diagnostics", all, Diagnostic::save)
                .build();
    }

    /** The same for a saved file, without the second key where it would say no more than the first. */
    @Internal
    public static Node state(List<Diagnostic> all) {
        boolean plain = all.stream().allMatch(one -> one.reason == Reason.OTHER);
        return plain ? summary(all).pick("warnings") : summary(all);
    }

    /** Reads those keys. */
    public static List<Diagnostic> loadAll(Node holder) {
        return holder.find("diagnostics")
                .map(all -> all.asList().stream().map(Diagnostic::load).toList())
                .orElseGet(() -> holder.get("warnings").asTexts().stream()
                        .map(Diagnostic::ofText)
                        .toList());
    }

    /** Its fields under their JSON keys. */
    @Internal
    public Node save() {
        return Node.builder()
                .put("code", reason.code())
                .put("message", message())
                .put("place", place.toString())
                .put("file", place.file().map(Node::of).orElse(Node.nothing()))
                .put("column", place.column().map(Node::of).orElse(Node.nothing()))
                .put("rows", place.rows(), row -> Node.of((double) row))
                .put("remedy", remedy)
                .build();
    }

    private static Diagnostic load(Node saved) {
        String where = saved.get("place").asText();
        Place place = Place.of(
                where,
                saved.find("file").map(Node::asText).orElse(""),
                saved.find("column").map(Node::asText).orElse(""),
                saved.get("rows").asList().stream().mapToInt(Node::asInt).toArray());
        String message = saved.get("message").asText();
        String prefix = where + ": ";
        return new Diagnostic(
                Reason.ofCode(saved.get("code").asText()),
                place,
                !where.isEmpty() && message.startsWith(prefix) ? message.substring(prefix.length()) : message,
                saved.get("remedy").asText());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Diagnostic that
                && reason == that.reason
                && message().equals(that.message());
    }

    @Override
    public int hashCode() {
        return message().hashCode();
    }

    @Override
    public String toString() {
        return message();
    }
}
