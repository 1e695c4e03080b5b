#include "formats/xml/libxml.h"

#include <pthread.h>

cb_libxml_functions cb_libxml;

// libxml2 would do this on first use, but not safely on several threads.
static void prepare(void) {
    cb_libxml.xmlInitParser();
    (void)cb_libxml.xmlSchemaInitTypes();
}

void cb_load_libxml(cb_arena *arena) {
    static const char *const names[] = {CB_LIBXML_FUNCTIONS(CB_FUNCTION_NAME) NULL};
    static cb_library library = {.file = CB_LIBRARY_FILE, "XML", names, &cb_libxml};
    static pthread_once_t prepared = PTHREAD_ONCE_INIT;
    cb_load_library(arena, &library);
    pthread_once(&prepared, prepare);
}
