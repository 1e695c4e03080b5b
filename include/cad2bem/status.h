// How a call reports failure.
#ifndef CAD2BEM_STATUS_H
#define CAD2BEM_STATUS_H

#if defined(__GNUC__)
#define C2B_API __attribute__((visibility("default")))
#else
#define C2B_API
#endif

// The values 0 and 2 to 5 are also the command's exit statuses. Any value but C2B_OK is a failure; more may come.
typedef enum c2b_status {
    C2B_OK = 0,
    C2B_ERROR_USAGE = 2,    // an argument or option is wrong
    C2B_ERROR_INPUT = 3,    // the input cannot be read
    C2B_ERROR_GEOMETRY = 4, // the geometry cannot be converted
    C2B_ERROR_OUTPUT = 5,   // the output cannot be written
    C2B_ERROR_MEMORY = 6,   // memory ran out, or a library that is loaded on first use is missing
    C2B_ERROR_CANCELLED = 7 // by the progress function
} c2b_status;

// Filled by a call that fails. Every call accepts NULL in its place. This struct will not grow.
typedef struct c2b_error {
    c2b_status status;
    char message[1024]; // for people, so its wording may change; paths and names stand in it as they were given
} c2b_error;

#endif
