package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** An element of an XML document. */
final class XmlElement {
    private final String name;
    private final Map<String, String> attributes = new LinkedHashMap<>();
    private final List<XmlElement> children = new ArrayList<>();
    private String text = "";

    XmlElement(String name) {
        this.name = name;
    }

    private static String checked(String value) {
        if (!Words.printable(value).equals(value)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    Words.quoted(value) + " has a control character, which PMML cannot hold",
                    "Clean that name or level");
        }
        return value;
    }

    XmlElement with(String attribute, String value) {
        attributes.put(attribute, checked(value));
        return this;
    }

    XmlElement add(XmlElement child) {
        children.add(child);
        return this;
    }

    XmlElement addAll(List<XmlElement> more) {
        children.addAll(more);
        return this;
    }

    XmlElement text(String content) {
        text = checked(content);
        return this;
    }

    /** Writes a document that has this element as its root. */
    void writeDocument(OutputStream stream) throws IOException {
        try {
            XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(stream, "UTF-8");
            writer.writeStartDocument("UTF-8", "1.0");
            write(writer);
            writer.flush();
        } catch (XMLStreamException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private void write(XMLStreamWriter writer) throws XMLStreamException {
        writer.writeCharacters("\n");
        writer.writeStartElement(name);
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            writer.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        writer.writeCharacters(text);
        for (XmlElement child : children) {
            child.write(writer);
        }
        writer.writeEndElement();
    }
}
