package io.ratesmith.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CommandLinesTest {
    private static final CommandLines WORDING = new CommandLines(Set.of("decimal", "where")::contains);

    @Test
    void onlyTheSettingsThatAreFlagsBecomeFlags() {
        assertThat(WORDING.withFlags("Give `decimal: comma`, `where` or `family: gamma`"))
                .isEqualTo("Give --decimal comma, --where or `family: gamma`");
    }

    @Test
    void aUsersLevelStaysAsItIs() {
        Node result = Node.builder()
                .put("level", "`where`")
                .put("warnings", Node.texts(List.of("Use `where`")))
                .build();
        assertThat(WORDING.withFlags(result).toString()).isEqualTo("{level=`where`, warnings=[Use --where]}");
    }
}
