package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Value.Reading;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The formulas that read a text as {@link Cells} does. They use no pattern, and nothing that depends on the reader's
 * language. Each argument is a reference.
 */
final class SheetTexts {
    /** What is left of a number's text without its first sign and its digits. */
    private static final List<String> SKELETONS = List.of("", ".", "E", "E-", "E+", ".E", ".E-", ".E+");
    /** The days in which the calendar repeats itself. */
    private static final int DAYS_IN_400_YEARS = 146_097;

    private final Workings workings;

    SheetTexts(Workings workings) {
        this.workings = workings;
    }

    /** The text of an input cell. A number in a column of dates is the spreadsheet's own date. */
    String ofInput(String cell, boolean isDate) {
        String number = isDate
                ? fill("YEAR({0})&\"-\"&RIGHT(100+MONTH({0}),2)&\"-\"&RIGHT(100+DAY({0}),2)", cell)
                : fill("SUBSTITUTE({0}&\"\",\",\",\".\")", cell);
        return stripped(
                fill("IF(ISLOGICAL({0}),IF({0},\"TRUE\",\"FALSE\"),IF(ISNUMBER({0}),{1},{0}&\"\"))", cell, number));
    }

    /** Without the padding at its ends. TRIM would also close up the spaces within. */
    String stripped(String formula) {
        String text = workings.cell(fill("SUBSTITUTE({0},\"\u00A0\",\" \")", formula));
        String last = workings.cell(fill("RIGHT(TRIM({0}),1)", text));
        return workings.cell(fill(
                "IF({1}=\"\",\"\",MID(LEFT({0},FIND(CHAR(1),SUBSTITUTE({0},{1},CHAR(1),"
                        + "LEN({0})-LEN(SUBSTITUTE({0},{1},\"\"))))),FIND(LEFT(TRIM({0}),1),{0}),LEN({0})))",
                text, last));
    }

    String withoutDigits(String formula) {
        String rest = formula;
        for (char digit = '0'; digit <= '9'; digit++) {
            rest = "SUBSTITUTE(" + rest + ",\"" + digit + "\",\"\")";
        }
        return workings.cell(rest);
    }

    /** With a to z in upper case. */
    String upperCase(String text) {
        String upper = text;
        for (char letter = 'a'; letter <= 'z'; letter++) {
            upper = workings.brief(
                    "SUBSTITUTE(" + upper + ",\"" + letter + "\",\"" + Character.toUpperCase(letter) + "\")");
        }
        return upper;
    }

    /** The number that a text spells, or an error. */
    String number(String text, Reading reading) {
        return workings.cell(
                switch (reading) {
                    case NUMBER -> plainNumber(text);
                    case LEVEL_NUMBER ->
                        fill(
                                "IF(AND({1}=\"\",OR(AND(LEN({0})>1,LEFT({0},1)=\"0\"),LEN({0})>{3})),NA(),{2})",
                                text, withoutDigits(text), number(text, Reading.NUMBER), Cells.LONGEST_NUMBER);
                    case DATE_DIGITS, DAY -> date(text, reading);
                });
    }

    private String plainNumber(String text) {
        String rest =
                withoutDigits(fill("UPPER(IF(OR(LEFT({0},1)=\"-\",LEFT({0},1)=\"+\"),MID({0},2,LEN({0})),{0}))", text));
        String isPlain = SKELETONS.stream()
                .map(skeleton -> "EXACT(" + rest + ",\"" + skeleton + "\")")
                .collect(Collectors.joining(",", "OR(", ")"));
        String number = workings.cell(fill(
                "IF(AND({1},LEN({2})<LEN({0})),_xlfn.NUMBERVALUE({0},\".\",\",\"),NA())",
                text, isPlain, withoutDigits(text)));
        return fill("IF(ABS({0})<{1},{0},NA())", number, Cells.LARGEST);
    }

    // Excel has no day before 1900, so the year is moved to its like in the 400 years from 2000.
    private String date(String text, Reading reading) {
        String digits = workings.cell(fill(
                "IF(AND(LEN({0})>=10,{1}=\"--\",MID({0},5,1)=\"-\",MID({0},8,1)=\"-\",LEFT({0},4)<>\"0000\","
                        + "OR(LEN({0})=10,MID({0},11,1)=\" \",EXACT(MID({0},11,1),\"T\"))),"
                        + "VALUE(SUBSTITUTE(LEFT({0},10),\"-\",\"\")),NA())",
                text, withoutDigits("LEFT(" + text + ",10)")));
        String day =
                workings.cell(fill("DATE(2000+MOD(INT({0}/10000),400),MOD(INT({0}/100),100),MOD({0},100))", digits));
        String result = reading == Reading.DATE_DIGITS
                ? digits
                : fill("{1}-DATE(2000,1,1)+10957+(INT({0}/4000000)-5)*{2}", digits, day, DAYS_IN_400_YEARS);
        return fill("IF(100*MONTH({1})+DAY({1})=MOD({0},10000),{2},NA())", digits, day, result);
    }

    /** A formula with {0}, {1} and so on filled in. */
    static String fill(String form, Object... parts) {
        String formula = form;
        for (int part = 0; part < parts.length; part++) {
            formula = formula.replace("{" + part + "}", parts[part].toString());
        }
        return formula;
    }
}
