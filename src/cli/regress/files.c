// The text files of a regression run, which people edit and keep.
#include "cli/regress/regress.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *cli_trim_line(char *line) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    for (size_t length = strlen(line); length && strchr(" \t\r\n", line[length - 1]); length--) line[length - 1] = '\0';
    return strncmp(line, byte_order_mark, strlen(byte_order_mark)) ? line : line + strlen(byte_order_mark);
}

bool cli_replace_file(const char *path, void (*print)(FILE *, const void *), const void *data) {
    char temporary[PATH_MAX + sizeof ".2147483647"];
    snprintf(temporary, sizeof temporary, "%s.%d", path, (int)getpid());
    // A link, pipe or device is written through.
    struct stat status;
    bool direct = !lstat(path, &status) && !S_ISREG(status.st_mode);
    FILE *file = direct ? fopen(path, "w") : fopen(temporary, "wx");
    if (!file) return false;
    print(file, data);
    bool sound = !ferror(file);
    if (!fclose(file) && sound && (direct || !rename(temporary, path))) return true;
    int cause = errno;
    if (!direct) unlink(temporary);
    errno = cause;
    return false;
}
