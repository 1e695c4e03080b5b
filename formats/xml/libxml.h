// The functions of libxml2 that the XML format uses.
#ifndef CB_LIBXML_H
#define CB_LIBXML_H

#include "base/library.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/xmlschemas.h>
#include <libxml/xmlschemastypes.h>
#include <libxml/xmlwriter.h>

#define CB_LIBXML_FUNCTIONS(X)     \
    X(__xmlStructuredError)        \
    X(__xmlStructuredErrorContext) \
    X(xmlCtxtReadMemory)           \
    X(xmlDocGetRootElement)        \
    X(xmlFreeDoc)                  \
    X(xmlFreeParserCtxt)           \
    X(xmlFreeTextWriter)           \
    X(xmlInitParser)               \
    X(xmlNewParserCtxt)            \
    X(xmlNewTextWriter)            \
    X(xmlOutputBufferClose)        \
    X(xmlOutputBufferCreateIO)     \
    X(xmlSAX2GetLineNumber)        \
    X(xmlSAX2StartElementNs)       \
    X(xmlSchemaFree)               \
    X(xmlSchemaFreeParserCtxt)     \
    X(xmlSchemaFreeValidCtxt)      \
    X(xmlSchemaInitTypes)          \
    X(xmlSchemaNewMemParserCtxt)   \
    X(xmlSchemaNewValidCtxt)       \
    X(xmlSchemaParse)              \
    X(xmlSchemaValidateDoc)        \
    X(xmlSetStructuredErrorFunc)   \
    X(xmlStopParser)               \
    X(xmlStrEqual)                 \
    X(xmlStrlen)                   \
    X(xmlTextWriterEndAttribute)   \
    X(xmlTextWriterEndDocument)    \
    X(xmlTextWriterEndElement)     \
    X(xmlTextWriterStartAttribute) \
    X(xmlTextWriterStartDocument)  \
    X(xmlTextWriterStartElement)   \
    X(xmlTextWriterWriteAttribute) \
    X(xmlTextWriterWriteRawLen)

typedef struct cb_libxml_functions {
    CB_LIBXML_FUNCTIONS(CB_FUNCTION_POINTER)
} cb_libxml_functions;

// It is filled by cb_load_libxml.
extern cb_libxml_functions cb_libxml;

void cb_load_libxml(cb_arena *arena);

#endif
