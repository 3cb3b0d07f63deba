package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Levels merged into groups.
 *
 * @param members the levels of the column
 * @param groupOf the position in {@code labels} of each member
 * @param other the position of the group that takes every unnamed level, unseen ones too; or -1
 */
record GroupClasses(Expression variable, List<String> labels, List<String> members, int[] groupOf, int other)
        implements FactorTerm.Classes {
    static final String KIND = "group";

    static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        Summaries.LevelTally tally = data.portfolio().levels(variable);
        Map<String, String> groups = namedGroups(arguments, tally.labels(), variable, data);
        Optional<String> other = arguments.text("other");
        for (String level : tally.labels()) {
            if (other.isEmpty() && !groups.containsKey(level) && groups.containsValue(level)) {
                throw arguments.fault(
                        Words.quoted(level) + " names both a group and a level outside it",
                        "Rename the group, or add the level to it");
            }
        }
        tally.labels().forEach(level -> groups.putIfAbsent(level, other.orElse(level)));
        GroupClasses classes = of(variable, groups, other);
        return FactorTerm.of(classes, classes.volumes(tally), data, arguments);
    }

    private static Map<String, String> namedGroups(
            Arguments arguments, List<String> levels, Expression variable, Summaries data) {
        Map<String, String> groups = new LinkedHashMap<>();
        for (String group : arguments.names()) {
            if (group.equals("other") || group.equals("base")) {
                continue;
            }
            List<String> named = arguments.textsOf(arguments.expression(group).orElseThrow());
            if (named.stream().noneMatch(typed -> FactorTerm.find(levels, typed) >= 0)) {
                throw arguments.fault(
                        "no level of the group " + Words.quoted(group) + " is in the data",
                        Words.choices(named.isEmpty() ? "" : named.get(0), levels));
            }
            for (String typed : named) {
                int at = FactorTerm.find(levels, typed);
                if (at < 0) {
                    data.warn(Diagnostic.of(
                            Reason.UNKNOWN_NAME,
                            Place.NOWHERE,
                            "The group " + Words.quoted(group) + " names the level " + Words.quoted(typed) + ", which "
                                    + variable.label() + " does not have",
                            Words.choices(typed, levels)));
                }
                if (groups.put(at < 0 ? typed : levels.get(at), group) != null) {
                    throw arguments.fault(Words.quoted(typed) + " is named twice", "Put each level into one group");
                }
            }
        }
        if (groups.isEmpty()) {
            throw arguments.fault("no group is named", "Write it like group(zone, city=c(\"A\", \"B\"))");
        }
        return groups;
    }

    static Term load(Node saved) {
        Map<String, String> groups = new LinkedHashMap<>();
        saved.get("groups").asFields().forEach((level, group) -> groups.put(level, group.asText()));
        Expression variable = Expression.parse(saved.get("variable").asText());
        return FactorTerm.load(of(variable, groups, saved.find("other").map(Node::asText)), saved);
    }

    private static GroupClasses of(Expression variable, Map<String, String> groups, Optional<String> other) {
        List<String> labels = groups.values().stream().distinct().toList();
        return new GroupClasses(
                variable,
                labels,
                List.copyOf(groups.keySet()),
                groups.values().stream().mapToInt(labels::indexOf).toArray(),
                other.map(labels::indexOf).orElse(-1));
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Input input(int base) {
        return new Input.Levels(variable, members, other >= 0 ? Input.Levels.OPEN : (int) member(base));
    }

    @Override
    public double[] volumes(Summaries data) {
        return volumes(data.levels(variable));
    }

    private double[] volumes(Summaries.LevelTally tally) {
        double[] ofMember = tally.volumesOf(members);
        return new Codes(groupOf, labels.size()).sums(ofMember);
    }

    @Override
    public int classOf(double input) {
        return input < 0 ? other : groupOf[(int) input];
    }

    @Override
    public double member(int index) {
        return IntStream.range(0, groupOf.length)
                .filter(member -> groupOf[member] == index)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Node save() {
        Node.Builder groups = Node.builder();
        for (int member = 0; member < groupOf.length; member++) {
            groups.put(members.get(member), labels.get(groupOf[member]));
        }
        return Node.builder()
                .put("groups", groups.build())
                .put("other", other < 0 ? Node.nothing() : Node.of(labels.get(other)))
                .build();
    }
}
