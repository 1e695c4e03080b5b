// libxml2's callbacks only take notes: a failure must not jump through its frames.
#include "formats/xml/document.h"

#include "formats/text.h"
#include "formats/xml/libxml.h"
#include "formats/xml/vocabulary.h"

#include <string.h>
#include <strings.h>

enum { DEEPEST = 16 };

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

static const unsigned char schema_text[] = {
#include "xml_schema.inc"
};

typedef struct document {
    xmlDoc *tree;
    int skipped_lines;
    bool failed, out_of_memory;
    int line; // of the first error
    char cause[512];
} document;

static const xmlNode *node_of(const cb_element *element) {
    return (const xmlNode *)element;
}

static void note(document *self, int line, const char *cause) {
    if (self->failed) return;
    self->failed = true;
    self->line = line;
    (void)snprintf(self->cause, sizeof self->cause, "%.*s", (int)strcspn(cause, "\n"), cause);
}

static void note_error(void *data, reported_error *error) {
    document *self = data;
    if (error->level < XML_ERR_ERROR && error->code != XML_WAR_UNDECLARED_ENTITY) return;
    self->out_of_memory |= error->code == XML_ERR_NO_MEMORY;
    const xmlNode *node = error->domain == XML_FROM_SCHEMASV ? error->node : NULL;
    bool has_line = node && node->type == XML_ELEMENT_NODE;
    note(self, has_line ? cb_element_line((const cb_element *)node) : cb_max_int(error->line, 1) + self->skipped_lines,
         error->message ? error->message : "the XML is damaged");
}

static int current_line(xmlParserCtxt *parser) {
    return cb_libxml.xmlSAX2GetLineNumber(parser) + ((document *)parser->_private)->skipped_lines;
}

static void stop(xmlParserCtxt *parser, const char *cause) {
    note(parser->_private, current_line(parser), cause);
    cb_libxml.xmlStopParser(parser);
}

// With no entity declared, nothing can be fetched and nothing can expand.
// NOLINTBEGIN(readability-non-const-parameter): libxml2 sets the signature
static void refuse_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content) {
    (void)name, (void)type, (void)public_id, (void)system_id, (void)content;
    stop(parser, "entity declarations are not allowed");
}
// NOLINTEND(readability-non-const-parameter)

// libxml2's own line numbers stop at 65535.
static void start_element(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                          int namespace_count, const xmlChar **namespaces, int attribute_count, int default_count,
                          const xmlChar **attributes) {
    xmlParserCtxt *parser = data;
    if (parser->nodeNr > DEEPEST) {
        stop(parser, "the elements are nested too deeply");
        return;
    }
    cb_libxml.xmlSAX2StartElementNs(parser, name, prefix, uri, namespace_count, namespaces, attribute_count,
                                    default_count, attributes);
    if (parser->node)
        parser->node->_private = (void *)(intptr_t)current_line(parser); // NOLINT(performance-no-int-to-ptr)
}

// Text that has reached us in single bytes is not UTF-16, whatever a program that saved it left in the declaration.
static bool declares_wide_encoding(const char *text) {
    const char *end = strncmp(text, "<?xml", 5) ? NULL : strchr(text, '>');
    for (; end && text < end; text++)
        if (!strncasecmp(text, "UTF-16", 6) || !strncasecmp(text, "UTF-32", 6)) return true;
    return false;
}

static void parse(document *self, const cb_source *source) {
    const char *text = source->text;
    for (; *text == ' ' || *text == '\t' || *text == '\n'; text++) self->skipped_lines += *text == '\n';
    xmlParserCtxt *parser = cb_libxml.xmlNewParserCtxt();
    if (!parser) return;
    parser->_private = self;
    parser->sax->startElementNs = start_element;
    parser->sax->entityDecl = refuse_entity;
    parser->sax->externalSubset = NULL;
    bool is_utf8 = source->transcoded || declares_wide_encoding(text);
    int options = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOCDATA | (is_utf8 ? XML_PARSE_IGNORE_ENC : 0);
    self->tree =
        cb_libxml.xmlCtxtReadMemory(parser, text, (int)(source->text + source->length - text), NULL, NULL, options);
    cb_libxml.xmlFreeParserCtxt(parser);
}

static void check_root(document *self, const cb_element *root) {
    const char *version = cb_element_attribute(root, "version");
    if (!cb_libxml.xmlStrEqual(node_of(root)->name, (const xmlChar *)CB_XML_ROOT))
        note(self, cb_element_line(root), "this XML is of another format: its root is not <" CB_XML_ROOT ">");
    else if (version && strcmp(version, CB_XML_VERSION))
        note(self, cb_element_line(root),
             "this cad2bem reads only version=\"" CB_XML_VERSION "\" of the format; a later one needs a newer cad2bem");
}

static void validate(document *self) {
    xmlSchemaParserCtxt *parser =
        cb_libxml.xmlSchemaNewMemParserCtxt((const char *)schema_text, (int)sizeof schema_text);
    xmlSchema *schema = parser ? cb_libxml.xmlSchemaParse(parser) : NULL;
    xmlSchemaValidCtxt *validator = schema ? cb_libxml.xmlSchemaNewValidCtxt(schema) : NULL;
    self->out_of_memory |= !validator;
    if (validator && cb_libxml.xmlSchemaValidateDoc(validator, self->tree)) note(self, 1, "the schema is not met");
    cb_libxml.xmlSchemaFreeValidCtxt(validator);
    cb_libxml.xmlSchemaFree(schema);
    cb_libxml.xmlSchemaFreeParserCtxt(parser);
}

static void free_tree(void *self) {
    cb_libxml.xmlFreeDoc(((document *)self)->tree);
}

const cb_element *cb_xml_parse(cb_arena *arena, const cb_source *source) {
    cb_load_libxml(arena);
    document *self = CB_NEW(arena, document, 1);
    cb_arena_defer(arena, free_tree, self);
    // The handler belongs to the thread. Only it keeps all of libxml2's parts from printing.
    xmlStructuredErrorFunc users_handler = *cb_libxml.__xmlStructuredError();
    void *users_data = *cb_libxml.__xmlStructuredErrorContext();
    cb_libxml.xmlSetStructuredErrorFunc(self, note_error);
    parse(self, source);
    const cb_element *root = (const cb_element *)cb_libxml.xmlDocGetRootElement(self->tree);
    if (root && !self->failed) check_root(self, root);
    if (root && !self->failed) validate(self);
    cb_libxml.xmlSetStructuredErrorFunc(users_data, users_handler);
    if (self->out_of_memory || !(root || self->failed)) cb_fail(arena, C2B_ERROR_MEMORY, "out of memory");
    if (self->failed)
        cb_fail(arena, C2B_ERROR_INPUT, "%s: line %d: %s", source->path, self->line,
                cb_to_utf8(arena, self->cause, strlen(self->cause)));
    return root;
}

static const cb_element *first_named(const xmlNode *node, const xmlChar *name) {
    while (node && !(node->type == XML_ELEMENT_NODE && cb_libxml.xmlStrEqual(node->name, name))) node = node->next;
    return (const cb_element *)node;
}

const cb_element *cb_element_child(const cb_element *parent, const char *name) {
    return first_named(node_of(parent)->children, (const xmlChar *)name);
}

const cb_element *cb_element_next(const cb_element *element) {
    return first_named(node_of(element)->next, node_of(element)->name);
}

int cb_element_line(const cb_element *element) {
    return (int)(intptr_t)node_of(element)->_private;
}

// Without entities, a value is at most one text node.
const char *cb_element_attribute(const cb_element *element, const char *name) {
    for (const xmlAttr *attribute = node_of(element)->properties; attribute; attribute = attribute->next)
        if (cb_libxml.xmlStrEqual(attribute->name, (const xmlChar *)name))
            return attribute->children && attribute->children->content ? (const char *)attribute->children->content
                                                                       : "";
    return NULL;
}

const char *cb_element_text(cb_arena *arena, const cb_element *element) {
    const xmlNode *first = node_of(element)->children;
    if (first && !first->next && first->type == XML_TEXT_NODE) return (const char *)first->content;
    size_t length = 0;
    for (const xmlNode *node = first; node; node = node->next) length += (size_t)cb_libxml.xmlStrlen(node->content);
    char *text = cb_alloc(arena, length + 1, 1), *out = text;
    for (const xmlNode *node = first; node; node = node->next)
        for (const char *at = (const char *)node->content; at && *at; at++)
            if (node->type == XML_TEXT_NODE || *at == '\n') *out++ = *at;
    return text;
}
