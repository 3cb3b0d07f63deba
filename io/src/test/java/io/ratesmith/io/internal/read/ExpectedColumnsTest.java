package io.ratesmith.io.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpectedColumnsTest {
    private static final Dialect ONLY_A = Dialect.DETECT.expecting("a"::equals);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,zone,paid|1,x,10|2,y,20|5,x,40|9,Total,70",
                "a,zone,paid,count|1,x,10,1|2,y,20,2|5,x,40,4|9,,70,7",
                "a,zone,paid|1,x,10|2,y,20|5,x,40|9,Total,71",
                "a,zone,paid|1,,10|2,y,20|5,x,40|9,,70",
                "a,start|1,25/01/2020|2,03/02/2020",
                "a,start|01/02/2020,|03/04/2020,01/25/2020",
                "a,start|01/02/2020,x|03/04/2020,y",
                "a,born|1,01FEB71|2,03MAR72",
                "a,paid|$1.234,$5.50|$2.345,$6.25",
                "a,b|1,2|3,4,5|6,7",
                "a,b,b|1,2,3",
                "b,c|1,2|3,4"
            })
    void aGuessChangesNothingThatIsSeen(String lines) throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), lines.replace('|', '\n'));

        assertThat(seen(file, "a"::equals)).isEqualTo(seen(file, name -> true));
    }

    @Test
    void expectedColumnsNeedTheFileNoMore() throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), "region,a,note\nx,1,\ny,2,\n");
        Table table = Tables.read(file, ONLY_A);
        Files.delete(file);

        assertThat(table.select(1).column("A").numbers()).containsExactly(2);
        assertThatThrownBy(() -> table.column("regoin")).hasMessageContaining("region");
        assertThatThrownBy(() -> table.column("region")).isInstanceOf(InputException.class);
    }

    @Test
    void aFileThatHasChangedIsNotMixedWithItsEarlierSelf() throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), "a,b\n1,2\n");
        Table table = Tables.read(file, ONLY_A);
        Files.writeString(file, "a,b\n1,3\n");

        assertThatThrownBy(() -> table.column("b")).hasMessageContaining("the file changed while it was in use");
    }

    @Test
    void noThreadsAreRefused() {
        assertThatThrownBy(() -> Dialect.DETECT.withThreads(0)).hasMessageContaining("the number of threads is 0");
    }

    private static List<String> seen(Path file, Predicate<String> isExpected) {
        List<String> seen = new ArrayList<>();
        try {
            Table table = Tables.read(file, Dialect.DETECT.expecting(isExpected).reporting(seen::add));
            seen.add(table.source() + " " + table.rowCount() + " " + table.columnNames());
            for (String name : table.columnNames()) {
                Column column = table.column(name);
                seen.add(column.kind().name());
                for (int row = 0; row < column.size(); row++) {
                    seen.add(table.place(row, name) + ": " + column.text(row));
                }
            }
        } catch (InputException refusal) {
            seen.add(refusal.getMessage());
        }
        return seen;
    }
}
