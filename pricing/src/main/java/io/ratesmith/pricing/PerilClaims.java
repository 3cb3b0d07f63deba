package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import java.util.Optional;

/**
 * Where one peril of a study finds its claims.
 *
 * @param name empty for the one peril of a study that names none
 * @param cover the column that is 1 for the policies that have it, unless all do
 */
@Internal
public record PerilClaims(String name, Optional<String> cover, Claims claims) {
    /** The name of a column of one peril, such as {@code claim_count_glass}. */
    public static String column(String shared, String peril) {
        return peril.isEmpty() ? shared : shared + "_" + peril;
    }

    Node save() {
        return Node.builder()
                .put("name", name)
                .put("cover", cover.map(Node::of).orElse(Node.nothing()))
                .put("claims", claims.save())
                .build();
    }

    static PerilClaims load(Node saved) {
        return new PerilClaims(
                saved.get("name").asText(), saved.find("cover").map(Node::asText), Claims.load(saved.get("claims")));
    }
}
