/* Numbers, and a user's text written so that it stays text. What is not UTF-8 is taken for Latin-1.
 */
#ifndef SWI_FORMATS_WRITE_QUOTE_H
#define SWI_FORMATS_WRITE_QUOTE_H

#include "core/file.h"

/* One CSV field. What a spreadsheet would take for a formula gets an apostrophe before it. */
void swi_output_csv_text(output_file *file, const char *text);

void swi_put_csv_text(byte_sink into, const char *text);

/* The same as a string, to be freed; or NULL. */
char *swi_csv_field(const char *text);

/* A JSON string, with its quotes. */
void swi_output_json_text(output_file *file, const char *text);

/* The value of an XML attribute, with its quotes. The text must have no control character. */
void swi_output_xml_text(output_file *file, const char *text);

/* In the form of swi_format_number(). */
void swi_output_number(output_file *file, double value);

#endif
