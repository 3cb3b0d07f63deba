package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.SheetTexts.fill;

import io.ratesmith.InputException;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The formulas that price one policy in a workbook: a tariff's {@link Calculation}, with a row for each term and step.
 *
 * @param result the name of what it gives
 * @param premium the formula of that, which is an error for a policy that has none
 * @param remark what else the user must know; or empty
 */
record Calculator(
        String result, String premium, List<Input> inputs, List<Step> steps, Workings workings, String remark) {
    static final int STEP_COLUMN = 5;

    /**
     * One cell to fill in.
     *
     * @param choices the range of its drop-down list; or empty
     * @param check the formula of a remark on what is typed
     */
    record Input(String name, String example, boolean isNumber, String choices, String check) {}

    /** One row. An effect under the log link also shows the factor that it stands for. */
    record Step(String label, String formula, Kind kind) {
        enum Kind {
            EFFECT,
            LOG_EFFECT,
            MEAN,
            AMOUNT
        }
    }

    /**
     * The calculator of a tariff, from raw columns if formulas can derive the others.
     *
     * @param charged whether it gives the premium that is charged, and not the pure premium
     * @throws InputException if formulas cannot give it
     */
    static Calculator of(Tariff tariff, boolean charged, String sheet, String workings) {
        try {
            return new Walk(plan(tariff, charged), sheet, workings).calculator("");
        } catch (InputException refused) {
            Tariff prepared = tariff.onPreparedRows();
            if (prepared.derivation().equals(tariff.derivation())) {
                throw refused;
            }
            return new Walk(plan(prepared, charged), sheet, workings)
                    .calculator("Type the derived and looked-up values yourself, as premiums.csv has them. Formulas"
                            + " cannot derive them: " + refused.getMessage());
        }
    }

    private static TabulatedPlan plan(Tariff tariff, boolean charged) {
        return charged ? TabulatedPlan.ofPremium(tariff) : TabulatedPlan.ofPurePremium(tariff);
    }

    /** One pass through a plan, which gives each amount its row. */
    private static final class Walk {
        private final TabulatedPlan plan;
        private final String sheet;
        private final Calculation calculation;
        private final Workings workings;
        private final CalculatorInputs inputs;
        private final SheetFormulas formulas;
        private final List<Step> steps = new ArrayList<>();

        Walk(TabulatedPlan plan, String sheet, String workingsSheet) {
            this.plan = plan;
            this.sheet = sheet;
            this.calculation = new Calculation(plan);
            this.workings = new Workings(workingsSheet);
            this.inputs = new CalculatorInputs(plan, sheet);
            this.formulas = new SheetFormulas(workings, inputs);
        }

        Calculator calculator(String remark) {
            RatingPlan rating = plan.tariff().plan();
            Value pure = purePremium(rating);
            Value risk = rating.riskPremium(calculation, pure, this::step);
            Value premium = calculation.unlessDeclined(rating.charged(calculation, risk.shared(), this::step));

            plan.coversTaken().forEach(Calculation::checked);
            PremiumCheck check = new PremiumCheck(plan);
            check.require(row -> premium.at(new Policy(check.policies(), row)));
            Optional<Policy> example = IntStream.range(0, check.policies().rowCount())
                    .mapToObj(row -> new Policy(check.policies(), row))
                    .filter(policy -> premium.at(policy) > 0)
                    .findFirst();

            workings.serve(plan.result());
            String formula = formulas.of(premium);
            List<String> names = inputs.names();
            if (!names.isEmpty()) {
                String errors = names.stream()
                        .map(name -> "ISERROR(" + inputs.cell(name) + ")")
                        .collect(Collectors.joining("+"));
                formula = fill("IF({0}>0,NA(),{1})", workings.cell(errors), formula);
            }
            List<Input> cells = names.stream()
                    .map(name ->
                            input(name, example.map(policy -> policy.cell(name)).orElse("")))
                    .toList();
            String result = plan.result().replace('_', ' ');
            steps.add(new Step(result, formula, Step.Kind.AMOUNT));
            return new Calculator(result, lastStep(), cells, List.copyOf(steps), workings, remark);
        }

        private Value purePremium(RatingPlan rating) {
            List<Value> perils = new ArrayList<>();
            for (RatingPlan.Section section : rating.sections()) {
                section.parts().forEach(this::model);
                String name = section.peril().name();
                Value amount = rating.purePremium(calculation, section);
                show(
                        (name + " pure premium").strip()
                                + (section.peril().cover().isPresent() ? ", if covered" : ""),
                        amount,
                        Step.Kind.AMOUNT);
                perils.add(amount.shared());
            }
            Value sum = perils.stream().reduce(calculation::plus).orElseThrow();
            if (perils.size() > 1) {
                show("pure premium of all perils", sum, Step.Kind.AMOUNT);
            }
            return sum.shared();
        }

        private void model(RatingPlan.Part planned) {
            TabulatedPlan.Part part = plan.part(planned);
            String name = (part.peril() + " " + part.name().replace('_', ' ')).strip();
            Step.Kind kind = part.link().name().equals("log") ? Step.Kind.LOG_EFFECT : Step.Kind.EFFECT;
            Value mean = calculation.mean(planned);
            show(name + ": base", Value.of(part.base()), kind);
            for (RatingTable table : part.tables()) {
                show(name + ": " + table.term(), calculation.effect(part, table), kind);
            }
            show(name + " model, by the " + part.link().label() + " link", mean, Step.Kind.MEAN);
        }

        private void step(String name, Value amount) {
            show("after " + name, amount, Step.Kind.AMOUNT);
        }

        private void show(String label, Value value, Step.Kind kind) {
            workings.serve(label);
            steps.add(new Step(label, formulas.of(value), kind));
            formulas.shownIn(value, lastStep());
        }

        private String lastStep() {
            return Workings.reference(sheet, CalculatorInputs.FIRST_ROW + steps.size() - 1, STEP_COLUMN);
        }

        private Input input(String name, String example) {
            workings.serve(name);
            Text.Raw raw = new Text.Raw(name);
            String text = formulas.text(raw);
            List<String> choices = inputs.choices(name);
            boolean isNumber = inputs.isNumber(name);
            String doubt = "\"\"";
            if (plan.columns().kind(name) == Column.Kind.FLAG) {
                doubt = fill("IF(ISERROR({0}),\"Not yes or no\",\"\")", formulas.of(Cells.flagOf(raw)));
            } else if (!choices.isEmpty()) {
                doubt = fill("IF({0},\"\",\"Not in the list\")", formulas.among(text, choices));
            } else if (isNumber || inputs.isDate(name)) {
                doubt = fill(
                        "IF(ISERROR({0}),\"{1}\",\"\")",
                        formulas.of(new Value.Cell(raw, isNumber ? Reading.NUMBER : Reading.DAY)),
                        isNumber ? "Not a number" : "Not a date such as 2025-06-30");
            }
            return new Input(
                    name,
                    example,
                    isNumber,
                    choices.isEmpty() ? "" : workings.texts(choices),
                    fill("IF(ISERROR({0}),\"An error\",IF({0}=\"\",\"Empty\",{1}))", text, doubt));
        }
    }
}
