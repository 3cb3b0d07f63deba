package io.ratesmith.pricing.internal.survey;

import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the name of a column suggests. The words are the usual ones in English, French, Spanish, Portuguese, Italian,
 * German, Dutch, the Nordic languages, Polish and Turkish. A name is only a hint, which the cells must bear out.
 *
 * <p>Each is a list of patterns for a name in lower case, without accents, and with a space between its words.
 * {@code <} and {@code >} stand for the edges of a word, since many languages join their words.
 */
public enum Meaning {
    IDENTIFIER("<id>|^id(pol|cl|con|sin)|(pol|policy|claim|contract|customer|client)(id|no|nr|num)>|<key>|<uuid>|<ref>"
            + "|referen|<vsnr>|<vin>|<plate>|kennzeichen|plaka|^(index|row|obs|nr|no)$|<e?mail>|phone|<iban>"
            + "|^(first |last |sur|full |customer |insured )?name$"
            + "|(pol\\w*|contra\\w*|vertrag\\w*|schein|avtal\\w*|forsakring\\w*|customer|client\\w*|kund\\w*) ?(no|nr|num\\w*)$"
            + "|^(no|nr|num\\w*) ?(de |di )?(police|poliza|polizza|apolice|polisy|contrat|contrato|contratto)$"
            + "|^(policy|police|poliza|polizza|apolice|polis|polisa|contract|contrat|contrato|vertrag|avtal)$"),
    POLICY("pol|contra|vertrag|<vsnr>|schein|avtal|forsakring"),
    CLAIM("claim|<clms?>|^n?clm|<loss|sinist|siniest|<(nb)?sin>|schad|skad|hasar|szkod|vahin|incurred|accident|unfall"),
    COUNT(
            "<(n|nb|nr|no|nbr|cnt|qtd)>|count>|<num|nombre|zahl>|antal|adet|aded|sayi|liczba|^(nb?|ant|anz)(cl|sin|sk|sch)"),
    AMOUNT(
            "amount|<amt>|cost|cst|paid|payment|payout|incurred|<loss(es)?$|montant|<cout|charge|import[eo]|cuantia|custo>"
                    + "|pagad|pagat|<pago|<paye|regle|betrag|aufwand|zahlung|gezahlt|kost|belop|utbet|bedrag|betaald|last$|tutar"
                    + "|odenen|odeme|kwota|wyplat|indemn|severity|ultimate|<size>|hohe>|maliyet"),
    WHOLE_COST("incurred|ultimate|total|gesamt|aufwand|charge|toplam"),
    RESERVE("reserv|outstanding|provision|ruckstell|muallak|rezerw|riserv|pendiente"),
    RECOVERY("recover|recours|recobr|regress|salvage|subrog|rucu|deductible|franchise|selbstbeh"),
    AVERAGE("severity|average|<avg|<mean>|moyen|<medio>|durchschn|medel|gemiddeld|ortalama"),
    HISTORY("hist|cumul|lifetime|to date|gecmis|<ever>"),
    EARLIER("prior|<prev|<past>|<last \\w|anteri|antecedent|preced|vorscha|vorjahr|tidigare|onceki|free|frei|vrij|fri>"
            + "|since|bonus|discount|<nc[bd]>|hasarsiz|^no claims?>.|\\d ?(y|yrs?|years?)>"),
    EXPOSURE(
            "expos|<expo?>|espos|ekspo|exponer|blootstel|maruz|jahreseinh|^je$|riskar|forsakringsar|risikoar"
                    + "|(policy|risk|car|vehicle|earned|insured) ?(years|yrs)|annees? ?(police|assurance)|(days|months|years|time) ?(at|on) ?risk|year ?frac"),
    DURATION("durat|duree|duracion|duracao|dauer|<duur|laufzeit|varaktig|<sure|<years>|<jahre>|earned|kazanil"),
    DAYS("days|jours|<dias>|giorni|tage>|dagen|dagar|<gun>|<dni>"),
    MONTHS("months|<mois>|meses|<mesi>|monate|maanden|manader"),
    POLICY_COUNT(
            "^((n|nb|no|num|number)( of)? )?(policies|contracts|risks|insureds?|(policy ?)?holders)$|^policy count$|police (adedi|sayisi)"),
    PREMIUM("prem(?!is|ier)|<prim[ae]?s?>|pra?emie|pramie|beitrag|cotis|skladk|<gwp>|<gep>|commission|loss ratio"
            + "|(current|quoted|renewal|offered|market|policy|technical) price|^price( change)?$|predict"),
    LATER("lapse|cancel|storn|resili|<an+ul|churn|renewed|retained|iptal|<baja>|terminat|kundig|royement|fraud"
            + "|^(policy |contract )?(status|statut|estado|durum)$|<max (polic|product|contract)|^holdout$"),
    START(
            "start|<from>|begin|<beg>|incept|effect|<eff>|debut|effet|inicio|inizio|desde|efecto|decorrenza|<von>|<ab>|ingang|<van>"
                    + "|<fran>|<fom>|baslang|baslama|<od>|poczat|last renew"),
    END(
            "<end|end>|ende>|<to>|until|expir|<exp>|<fin>|<fine>|<fim>|echeance|hasta|vencim|scadenza|<bis>|ablauf|eind|<tot>|slut"
                    + "|<till?>|<tom>|bitis|<do>|koniec|next renew"),
    BIRTH("birth|<born>|<dob>|<yob>|naiss|nacim|nasc|geb(urt|oorte|dat|\\b)|fodel|fodd|fodsel|dogum|urodz"),
    LICENCE("licen[cs]|permis|carnet|patente|fu?e?hrerschein|rijbewijs|korkort|ehliyet|prawo jazdy"),
    BUILT(
            "matricul|matricol|regist|built|build|manufact|(model|vehicle|veh|car) ?(year|yil)|circulation|fabric|construc|baujahr"
                    + "|zulassung|bouwjaar|arsmodell|modellar|tescil|produkcji"),
    YEAR("year>|<yr>|<uwy>|annee|exercice|<an[no]?o>|ejercicio|jahr>|jaar>|<ar>|<yili?>|<rok>|^period$"),
    AGE(
            "<age|age>(?<!(gar|us|mile|cover|aver|dam|percent|tonn|t)age)|<edad|<idade|<eta>|alter>|leeftijd|alder|ald$|<yasi?>|wiek"),
    TENURE("tenure|seniority|anciennete|antiguedad|anzianita|kidem"),
    SEX("<sex|gender|geschlecht|geslacht|<kon>|kjonn|cinsiyet|sesso|genero|<plec>|<(fe)?male>"),
    CATEGORY(
            "zon[ea]?>|area$|regi[oa]|class|klas|<type?>|tipo|code>|<cod>|group|grupp|<cat>|categ|cat$|channel|canal|brand|<make>"
                    + "|post|<zip|<plz>|district|depart|provin|<state>|county|territ|bolge|<il>|kommun|segment|occupation|cohort"),
    COORDINATE("^(lat|lon|long|lng|latitude|longitude)$");

    private final Pattern words;

    Meaning(String words) {
        this.words = Pattern.compile(words.replaceAll("(?<!\\?)<|>", "\\\\b"));
    }

    static Set<Meaning> of(String name) {
        String spaced = plain(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})", " "))
                .replaceAll("[^\\p{L}\\d]+", " ")
                .strip();
        // IDpol splits as "i dpol", so the name is tried unsplit as well.
        String unsplit = plain(name).replaceAll("[^\\p{L}\\d]+", " ").strip();
        Set<Meaning> meanings = EnumSet.noneOf(Meaning.class);
        for (Meaning meaning : values()) {
            if (meaning.words.matcher(spaced).find()
                    || meaning.words.matcher(unsplit).find()) {
                meanings.add(meaning);
            }
        }
        return meanings;
    }

    /** A text in lower case, and without accents. */
    static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replace('ı', 'i')
                .replace('ø', 'o')
                .replace('ł', 'l');
    }
}
