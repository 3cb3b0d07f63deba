package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Calculator.STEP_COLUMN;
import static io.ratesmith.io.internal.export.CalculatorInputs.COLUMN;
import static io.ratesmith.io.internal.export.CalculatorInputs.FIRST_ROW;

import io.ratesmith.InputException;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Calculator.Step;
import io.ratesmith.pricing.Tariff;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dhatim.fastexcel.DataValidationErrorStyle;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Lays out a {@link Calculator}: the premium on top, the policy on the left, and the steps on the right. */
final class CalculatorSheet {
    private static final String MONEY = "#,##0.00##";
    private static final String FINE = "#,##0.0000";
    private static final List<Integer> WIDTHS = List.of(26, 20, 28, 3, 52, 14, 14);

    private CalculatorSheet() {}

    /**
     * Adds the calculator and its workings, or one sheet that says why there is none.
     *
     * @param names gives a name like the one asked for, which no other sheet has
     */
    static void add(Tariff tariff, boolean charged, Workbook workbook, UnaryOperator<String> names) {
        Worksheet sheet = workbook.newWorksheet(names.apply("Calculator"));
        String workings = names.apply("Workings");
        Calculator calculator;
        try {
            calculator = Calculator.of(tariff, charged, sheet.getName(), workings);
        } catch (InputException refused) {
            Workings.text(
                    sheet, 0, 0, "Formulas cannot price this tariff, so there is no calculator. Use ratesmith quote.");
            Workings.text(sheet, 1, 0, refused.diagnostic().message());
            return;
        }
        top(calculator, sheet);
        inputs(calculator.inputs(), sheet);
        steps(calculator.steps(), sheet);
        for (int column = 0; column < WIDTHS.size(); column++) {
            sheet.width(column, WIDTHS.get(column));
        }
        sheet.freezePane(0, 1);
        calculator.workings().writeTo(workbook.newWorksheet(workings));
    }

    private static void top(Calculator calculator, Worksheet sheet) {
        Workings.text(sheet, 0, 0, calculator.result());
        Workings.formula(
                sheet,
                0,
                COLUMN,
                "IFERROR(" + calculator.premium()
                        + ",\"No premium: see the remarks, and the first step with an error\")");
        sheet.range(0, 0, 0, COLUMN).style().bold().fontSize(14).format(MONEY).set();
        Workings.text(
                sheet,
                1,
                0,
                "Type a policy over the made-up one in the yellow cells. Amounts are per unit of exposure.");
        Workings.text(
                sheet,
                2,
                0,
                "A relativity that you edit on another sheet counts here once a study has read it back as overrides.");
        Workings.text(sheet, 3, 0, calculator.remark());
    }

    private static void inputs(List<Calculator.Input> inputs, Worksheet sheet) {
        WorkbookExport.header(sheet, FIRST_ROW - 1, 0, List.of("item", "value", "remark"));
        int row = FIRST_ROW;
        for (Calculator.Input input : inputs) {
            Workings.text(sheet, row, 0, input.name());
            double number = input.isNumber() ? Numerals.parse(input.example()) : Double.NaN;
            if (Double.isFinite(number)) {
                sheet.value(row, COLUMN, number);
            } else {
                Workings.text(sheet, row, COLUMN, input.example());
            }
            sheet.style(row, COLUMN)
                    .format(input.isNumber() ? "General" : "@")
                    .fillColor("FFF6CC")
                    .horizontalAlignment("right")
                    .set();
            if (!input.choices().isEmpty()) {
                sheet.range(row, COLUMN, row, COLUMN)
                        .validateWithListByFormula(input.choices())
                        .errorStyle(DataValidationErrorStyle.WARNING)
                        .showErrorMessage(true)
                        .errorTitle("Not in the list")
                        .error("The tariff does not list this value.");
            }
            Workings.formula(sheet, row, COLUMN + 1, input.check());
            sheet.style(row, COLUMN + 1).fontColor("B00020").set();
            row++;
        }
    }

    private static void steps(List<Step> steps, Worksheet sheet) {
        WorkbookExport.header(sheet, FIRST_ROW - 1, STEP_COLUMN - 1, List.of("step", "result", "as a factor"));
        int row = FIRST_ROW;
        for (Step step : steps) {
            Workings.text(sheet, row, STEP_COLUMN - 1, step.label());
            Workings.formula(sheet, row, STEP_COLUMN, step.formula());
            if (step.kind() == Step.Kind.LOG_EFFECT) {
                String effect = Workings.reference(sheet.getName(), row, STEP_COLUMN);
                Workings.formula(sheet, row, STEP_COLUMN + 1, "EXP(" + effect + ")");
            }
            if (step.kind() == Step.Kind.AMOUNT) {
                sheet.range(row, STEP_COLUMN - 1, row, STEP_COLUMN)
                        .style()
                        .bold()
                        .format(MONEY)
                        .set();
            } else {
                sheet.range(row, STEP_COLUMN, row, STEP_COLUMN + 1)
                        .style()
                        .format(FINE)
                        .set();
            }
            row++;
        }
    }
}
