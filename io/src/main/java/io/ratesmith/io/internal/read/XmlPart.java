package io.ratesmith.io.internal.read;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks one XML part of a workbook from front to back. Namespaces are ignored, as strict xlsx has others. */
final class XmlPart implements AutoCloseable {
    private final InputStream stream;
    private final XMLStreamReader xml;
    private int depth;

    XmlPart(InputStream stream) throws XMLStreamException {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        this.stream = stream;
        this.xml = factory.createXMLStreamReader(stream);
    }

    /** How many elements are open. Pass it to {@link #nextWithin} to visit what the current element holds. */
    int depth() {
        return depth;
    }

    /** Moves to the next element anywhere in the part, if there is one. */
    boolean next() throws XMLStreamException {
        return nextWithin(0);
    }

    /** Moves to the next element inside the one that was opened at this depth; false at the end of that one. */
    boolean nextWithin(int outer) throws XMLStreamException {
        while (depth >= outer && xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                depth++;
                return true;
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
            }
        }
        return false;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    Optional<String> attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return Optional.of(xml.getAttributeValue(i));
            }
        }
        return Optional.empty();
    }

    boolean isOn(String attribute) {
        return attribute(attribute)
                .filter(value -> value.equals("1") || value.equals("true"))
                .isPresent();
    }

    /** The text of the current element, which is then closed. */
    String text() throws XMLStreamException {
        depth--;
        return xml.getElementText();
    }

    /** The text of a string, which may be in several runs. A Japanese reading aid is no part of it. */
    String richText() throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        int outer = depth;
        boolean inReadingAid = false;
        while (nextWithin(outer)) {
            inReadingAid = depth == outer + 1 ? is("rPh") : inReadingAid;
            if (is("t") && !inReadingAid) {
                text.append(text());
            }
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
