/* The one function of release 1.0.0 that none of its own programs calls. */
#include <criterion/criterion.h>
#include <sdtf_http.h>

Test(urls, start_with_http_or_https)
{
    cr_assert(sdtf_http_is_url("HTTPS://a/b.sdtf"));
    cr_assert_not(sdtf_http_is_url("b.sdtf"));
}
