// The corrections are where ICU 72 and glibc 2.36 differ from CPython 3.11. conformance/cli/test_encodings.py
// compares every name and every character with the Python that runs it.
#include "text/codecs.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace coppice::internal {
namespace {

using Library = Codec::Library;

constexpr std::array kCodecs{
    Codec{"ascii 646 ansix341968 ansix341986 cp367 csascii ibm367 iso646us iso646irv1991 isoir6 us usascii",
          "US-ASCII"},
    Codec{.names = "big5 big5tw csbig5 xmactradchinese",
          .converter = "windows-950",
          .given = U"¯‧∕⊕⊙\uF6B1\uF6B2\uF6B3\uF6B4\uF6B5\uF6B6\uF6B7\uF6B8\uF6B9\uF6BA\uF6BB\uF6BC\uF6BD"
                   U"\uF6BE\uF6BF\uF6C0\uF6C1\uF6C2\uF6C3\uF6C4\uF6C5\uF6C6\uF6C7\uF6C8\uF6C9\uF6CA\uF6CB"
                   U"\uF6CC\uF6CD\uF6CE\uF6CF\uF6D0\uF6D1\uF6D2\uF6D3\uF6D4\uF6D5\uF6D6\uF6D7\uF6D8\uF6D9"
                   U"\uF6DA\uF6DB\uF6DC\uF6DD\uF6DE\uF6DF\uF6E0\uF6E1\uF6E2\uF6E3\uF6E4\uF6E5\uF6E6\uF6E7"
                   U"\uF6E8\uF6E9\uF6EA\uF6EB\uF6EC\uF6ED\uF6EE\uF6EF\uF6F0\uF6F1\uF6F2\uF6F3\uF6F4\uF6F5"
                   U"\uF6F6\uF6F7\uF6F8\uF6F9\uF6FA\uF6FB\uF6FC\uF6FD\uF6FE\uF6FF\uF700\uF701\uF702\uF703"
                   U"\uF704\uF705\uF706\uF707\uF708\uF709\uF70A\uF70B\uF70C\uF70D\uF70E\uF70F\uF710\uF711"
                   U"\uF712\uF713\uF714\uF715\uF716\uF717\uF718\uF719\uF71A\uF71B\uF71C\uF71D\uF71E\uF71F"
                   U"\uF720\uF721\uF722\uF723\uF724\uF725\uF726\uF727\uF728\uF729\uF72A\uF72B\uF72C\uF72D"
                   U"\uF72E\uF72F\uF730\uF731\uF732\uF733\uF734\uF735\uF736\uF737\uF738\uF739\uF73A\uF73B"
                   U"\uF73C\uF73D\uF73E\uF73F\uF740\uF741\uF742\uF743\uF744\uF745\uF746\uF747\uF748\uF749"
                   U"\uF74A\uF74B\uF74C\uF74D\uF74E\uF74F\uF750\uF751\uF752\uF753\uF754\uF755\uF756\uF757"
                   U"\uF758\uF759\uF75A\uF75B\uF75C\uF75D\uF75E\uF75F\uF760\uF761\uF762\uF763\uF764\uF765"
                   U"\uF766\uF767\uF768\uF769\uF76A\uF76B\uF76C\uF76D\uF76E\uF76F\uF770\uF771\uF772\uF773"
                   U"\uF774\uF775\uF776\uF777\uF778\uF779\uF77A\uF77B\uF77C\uF77D\uF77E\uF77F\uF780\uF781"
                   U"\uF782\uF783\uF784\uF785\uF786\uF787\uF788\uF789\uF78A\uF78B\uF78C\uF78D\uF78E\uF78F"
                   U"\uF790\uF791\uF792\uF793\uF794\uF795\uF796\uF797\uF798\uF799\uF79A\uF79B\uF79C\uF79D"
                   U"\uF79E\uF79F\uF7A0\uF7A1\uF7A2\uF7A3\uF7A4\uF7A5\uF7A6\uF7A7\uF7A8\uF7A9﹑﹨～￠￡￥",
          .meant = U"‾•／♁☉ヾゝゞ々ぁあぃいぅうぇえぉおかがきぎくぐけげこごさざしじすずせぜそぞただちぢっつづ"
                   U"てでとどなにぬねのはばぱひびぴふぶぷへべぺほぼぽまみむめもゃやゅゆょよらりるれろゎわゐゑ"
                   U"をんァアィイゥウェエォオカガキギクグケゲコゴサザシジスズセゼソゾタダチヂッツヅテデトドナ"
                   U"ニヌネノハバパヒビピフブプヘベペホボポマミムメモャヤュユョヨラリルレロヮワヰヱヲンヴヵヶ"
                   U"ДЕЁЖЗИЙКЛМУФХЦЧШЩЪЫЬЭЮЯабвгдеёжзийклмнопрстуфхцчшщъыьэюя①②③④⑤⑥⑦⑧⑨⑩⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽､＼∼¢£¥"},
    Codec{.names = "big5hkscs hkscs",
          .converter = "BIG5-HKSCS",
          .library = Library::iconv,
          .extra_bytes = "\xA1\x5A\xA1\xC3\xA1\xC5\xA1\xFE\xA2\x40\xA2\xCC\xA2\xCE",
          .extra_chars = U"╴￣ˍ／＼十卅"},
    Codec{"charmap", "ISO-8859-1"},
    Codec{"cp037 037 csibm037 ebcdiccpca ebcdiccpnl ebcdiccpus ebcdiccpwt ibm037 ibm039", "cp037"},
    Codec{.names = "cp1006",
          .converter = "cp1006",
          .given = U"\uF8FB\uFB88\uFB8E\uFBFC\uFBFD\uFBFE\uFEC3\uFEC7",
          .meant = U"\uFE8E\uFB84\uFED9\uFEF1\uFEF2\uFEF3\uFEC1\uFEC5"},
    Codec{.names = "cp1026 1026 csibm1026 ibm1026", .converter = "cp1026", .given = U"₺", .meant = U"ª"},
    Codec{.names = "cp1125 1125 cp866u ibm1125 ruscii",
          .converter = "cp1125",
          .given = U"\032\034\177±÷",
          .meant = U"\177\032\034√·"},
    Codec{"cp1140 1140 ibm1140", "cp1140"},
    Codec{"cp1250 1250 windows1250", "windows-1250"},
    Codec{"cp1251 1251 windows1251", "windows-1251"},
    Codec{"cp1252 1252 windows1252", "windows-1252"},
    Codec{"cp1253 1253 windows1253", "windows-1253"},
    Codec{"cp1254 1254 windows1254", "windows-1254"},
    Codec{"cp1255 1255 windows1255", "windows-1255"},
    Codec{"cp1256 1256 windows1256", "windows-1256"},
    Codec{"cp1257 1257 windows1257", "windows-1257"},
    Codec{"cp1258 1258 windows1258", "windows-1258"},
    Codec{.names = "cp273 273 csibm273 ibm273", .converter = "cp273", .given = U"¯", .meant = U"‾"},
    Codec{.names = "cp424 424 csibm424 ebcdiccphe ibm424",
          .converter = "cp424",
          .given = U"•‾",
          .meant = U"·¯"},
    Codec{.names = "cp437 437 cspc8codepage437 ibm437",
          .converter = "cp437",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{"cp500 500 csibm500 ebcdiccpbe ebcdiccpch ibm500", "cp500"},
    Codec{.names = "cp720",
          .converter = "ibm-720",
          .given = U"\032\034\177",
          .meant = U"\177\032\034",
          .extra_bytes = "\x80\x81\x84\x86\x8D\x8E\x8F\x90",
          .extra_chars = U"\200\201\204\206\215\216\217\220"},
    Codec{.names = "cp737", .converter = "cp737", .given = U"\032\034\177", .meant = U"\177\032\034"},
    Codec{.names = "cp775 775 cspc775baltic ibm775",
          .converter = "cp775",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp850 850 cspc850multilingual ibm850",
          .converter = "cp850",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp852 852 cspcp852 ibm852",
          .converter = "cp852",
          .given = U"\032\034\177",
          .meant = U"\177\032\034",
          .extra_bytes = "\xAA",
          .extra_chars = U"¬"},
    Codec{.names = "cp855 855 csibm855 ibm855",
          .converter = "cp855",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp856", .converter = "cp856", .given = U"\032\034\177•‾", .meant = U"\177\032\034·¯"},
    Codec{.names = "cp857 857 csibm857 ibm857",
          .converter = "cp857",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp858 858 csibm858 ibm858",
          .converter = "cp858",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp860 860 csibm860 ibm860",
          .converter = "cp860",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{.names = "cp861 861 cpis csibm861 ibm861",
          .converter = "cp861",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{.names = "cp862 862 cspc862latinhebrew ibm862",
          .converter = "cp862",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{.names = "cp863 863 csibm863 ibm863",
          .converter = "cp863",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{.names = "cp864 864 csibm864 ibm864",
          .converter = "cp864",
          .given = U"\032\034%\177\uFE7C\uFEC3\uFEC7",
          .meant = U"\177\032٪\034\u0651\uFEC1\uFEC5"},
    Codec{.names = "cp865 865 csibm865 ibm865",
          .converter = "cp865",
          .given = U"\032\034\177μ",
          .meant = U"\177\032\034µ"},
    Codec{.names = "cp866 866 csibm866 ibm866",
          .converter = "cp866",
          .given = U"\032\034\177",
          .meant = U"\177\032\034"},
    Codec{.names = "cp869 869 cpgr csibm869 ibm869",
          .converter = "cp869",
          .given = U"\032\034\177´·",
          .meant = U"\177\032\034΄·"},
    Codec{"cp874", "windows-874"},
    Codec{.names = "cp875",
          .converter = "cp875",
          .extra_bytes = "\xDC\xE1\xEC\xED\xFC\xFD",
          .extra_chars = U"\032\032\032\032\032\032"},
    Codec{.names = "cp932 932 ms932 mskanji",
          .converter = "windows-31j",
          .given = U"\032\034\177",
          .meant = U"\177\032\034",
          .extra_bytes = "\x80\xA0\xFD\xFE\xFF",
          .extra_chars = U"\200\uF8F0\uF8F1\uF8F2\uF8F3"},
    Codec{"cp949 949 ms949 uhc", "windows-949"},
    Codec{.names = "cp950 950 ms950",
          .converter = "windows-950",
          .given = U"\uF6B1\uF6B2\uF6B3\uF6B4\uF6B5\uF6B6\uF6B7\uF6B8\uF6B9\uF6BA\uF6BB\uF6BC\uF6BD\uF6BE"
                   U"\uF6BF\uF6C0\uF6C1\uF6C2\uF6C3\uF6C4\uF6C5\uF6C6\uF6C7\uF6C8\uF6C9\uF6CA\uF6CB\uF6CC"
                   U"\uF6CD\uF6CE\uF6CF\uF6D0\uF6D1\uF6D2\uF6D3\uF6D4\uF6D5\uF6D6\uF6D7\uF6D8\uF6D9\uF6DA"
                   U"\uF6DB\uF6DC\uF6DD\uF6DE\uF6DF\uF6E0\uF6E1\uF6E2\uF6E3\uF6E4\uF6E5\uF6E6\uF6E7\uF6E8"
                   U"\uF6E9\uF6EA\uF6EB\uF6EC\uF6ED\uF6EE\uF6EF\uF6F0\uF6F1\uF6F2\uF6F3\uF6F4\uF6F5\uF6F6"
                   U"\uF6F7\uF6F8\uF6F9\uF6FA\uF6FB\uF6FC\uF6FD\uF6FE\uF6FF\uF700\uF701\uF702\uF703\uF704"
                   U"\uF705\uF706\uF707\uF708\uF709\uF70A\uF70B\uF70C\uF70D\uF70E\uF70F\uF710\uF711\uF712"
                   U"\uF713\uF714\uF715\uF716\uF717\uF718\uF719\uF71A\uF71B\uF71C\uF71D\uF71E\uF71F\uF720"
                   U"\uF721\uF722\uF723\uF724\uF725\uF726\uF727\uF728\uF729\uF72A\uF72B\uF72C\uF72D\uF72E"
                   U"\uF72F\uF730\uF731\uF732\uF733\uF734\uF735\uF736\uF737\uF738\uF739\uF73A\uF73B\uF73C"
                   U"\uF73D\uF73E\uF73F\uF740\uF741\uF742\uF743\uF744\uF745\uF746\uF747\uF748\uF749\uF74A"
                   U"\uF74B\uF74C\uF74D\uF74E\uF74F\uF750\uF751\uF752\uF753\uF754\uF755\uF756\uF757\uF758"
                   U"\uF759\uF75A\uF75B\uF75C\uF75D\uF75E\uF75F\uF760\uF761\uF762\uF763\uF764\uF765\uF766"
                   U"\uF767\uF768\uF769\uF76A\uF76B\uF76C\uF76D\uF76E\uF76F\uF770\uF771\uF772\uF773\uF774"
                   U"\uF775\uF776\uF777\uF778\uF779\uF77A\uF77B\uF77C\uF77D\uF77E\uF77F\uF780\uF781\uF782"
                   U"\uF783\uF784\uF785\uF786\uF787\uF788\uF789\uF78A\uF78B\uF78C\uF78D\uF78E\uF78F\uF790"
                   U"\uF791\uF792\uF793\uF794\uF795\uF796\uF797\uF798\uF799\uF79A\uF79B\uF79C\uF79D\uF79E"
                   U"\uF79F\uF7A0\uF7A1\uF7A2\uF7A3\uF7A4\uF7A5\uF7A6\uF7A7\uF7A8\uF7A9",
          .meant = U"ヾゝゞ々ぁあぃいぅうぇえぉおかがきぎくぐけげこごさざしじすずせぜそぞただちぢっつづてでと"
                   U"どなにぬねのはばぱひびぴふぶぷへべぺほぼぽまみむめもゃやゅゆょよらりるれろゎわゐゑをんァ"
                   U"アィイゥウェエォオカガキギクグケゲコゴサザシジスズセゼソゾタダチヂッツヅテデトドナニヌネ"
                   U"ノハバパヒビピフブプヘベペホボポマミムメモャヤュユョヨラリルレロヮワヰヱヲンヴヵヶДЕЁЖЗИ"
                   U"ЙКЛМУФХЦЧШЩЪЫЬЭЮЯабвгдеёжзийклмнопрстуфхцчшщъыьэюя①②③④⑤⑥⑦⑧⑨⑩⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽"},
    Codec{.names = "eucjis2004 jisx0213",
          .converter = "EUC-JISX0213",
          .library = Library::iconv,
          .given = U"—｟｠",
          .meant = U"―⦅⦆",
          .supplement = "eucjp"},
    Codec{.names = "eucjisx0213",
          .converter = "EUC-JISX0213",
          .library = Library::iconv,
          .given = U"—鬜｟｠",
          .meant = U"―鬝⦅⦆",
          .supplement = "eucjp"},
    Codec{.names = "eucjp ujis", .converter = "EUC-JP", .given = U"∥－～￠￡￢", .meant = U"‖−〜¢£¬"},
    Codec{"euckr korean ksc5601 ksc56011987 ksx1001 xmackorean", "windows-949"},
    Codec{.names = "gb18030 gb180302000", .converter = "gb18030", .given = U"ḿ\uE7C7", .meant = U"\uE7C7ḿ"},
    Codec{.names =
              "gb2312 chinese csiso58gb231280 euccn eucgb2312cn gb23121980 gb231280 isoir58 xmacsimpchinese",
          .converter = "GB2312",
          .given = U"´",
          .meant = U"＇"},
    Codec{"gbk 936 cp936 ms936", "GBK"},
    Codec{.names = "hproman8 cp1051 cshproman8 ibm1051 r8 roman8",
          .converter = "ISO-8859-1",
          .given = U"¡¢£¤¥¦§¨©ª«¬\u00AD®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòó"
                   U"ôõö÷øùúûüýþ",
          .meant = U"ÀÂÈÊËÎÏ´ˋˆ¨˜ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½"
                   U"ªº«■»±"},
    Codec{.names = "hz hzgb hzgb2312", .converter = "HZ", .given = U"·—", .meant = U"・―"},
    Codec{.names = "iso2022jp csiso2022jp",
          .converter = "ISO-2022-JP",
          .given = U"∥－～￠￡￢",
          .meant = U"‖−〜¢£¬"},
    Codec{.names = "iso2022jp1", .converter = "ISO-2022-JP-1", .given = U"∥－～￠￡￢", .meant = U"‖−〜¢£¬"},
    Codec{.names = "iso2022jp2",
          .converter = "ISO-2022-JP-2",
          .library = Library::iconv,
          .escape = "\033$(A",
          .short_escape = "\033$A"},
    Codec{.names = "iso2022jp2004",
          .converter = "ISO-2022-JP-3",
          .library = Library::iconv,
          .given = U"｟｠",
          .meant = U"⦅⦆"},
    Codec{.names = "iso2022jp3",
          .converter = "ISO-2022-JP-3",
          .library = Library::iconv,
          .given = U"｟｠",
          .meant = U"⦅⦆"},
    Codec{
        .names = "iso2022jpext", .converter = "ISO-2022-JP-1", .given = U"∥－～￠￡￢", .meant = U"‖−〜¢£¬"},
    Codec{.names = "iso2022kr csiso2022kr", .converter = "ISO-2022-KR", .library = Library::iconv},
    Codec{"iso885910 csisolatin6 iso8859101992 isoir157 l6 latin6", "ISO-8859-10"},
    Codec{"iso885911 iso8859112001 thai", "ISO-8859-11"},
    Codec{"iso885913 l7 latin7", "ISO-8859-13"},
    Codec{"iso885914 iso8859141998 isoceltic isoir199 l8 latin8", "ISO-8859-14"},
    Codec{"iso885915 l9 latin9", "ISO-8859-15"},
    Codec{.names = "iso885916 iso8859162001 isoir226 l10 latin10",
          .converter = "ISO-8859-15",
          .given = U"¡¢£¥ª¬®¯²³µ¹º¿ÃÅÐÑÕ×ØÝÞãåðñõ÷øýþ",
          .meant = U"ĄąŁ„ȘŹźŻČł”čșżĂĆĐŃŐŚŰĘȚăćđńőśűęț"},
    Codec{"iso88592 csisolatin2 iso885921987 isoir101 l2 latin2", "ISO-8859-2"},
    Codec{"iso88593 csisolatin3 iso885931988 isoir109 l3 latin3", "ISO-8859-3"},
    Codec{"iso88594 csisolatin4 iso885941988 isoir110 l4 latin4", "ISO-8859-4"},
    Codec{"iso88595 csisolatincyrillic cyrillic iso885951988 isoir144", "ISO-8859-5"},
    Codec{"iso88596 arabic asmo708 csisolatinarabic ecma114 iso885961987 isoir127", "ISO-8859-6"},
    Codec{"iso88597 csisolatingreek ecma118 elot928 greek greek8 iso885971987 isoir126", "ISO-8859-7"},
    Codec{"iso88598 csisolatinhebrew hebrew iso885981988 isoir138", "ISO-8859-8"},
    Codec{"iso88599 csisolatin5 iso885991989 isoir148 l5 latin5", "ISO-8859-9"},
    Codec{.names = "johab cp1361 ms1361",
          .converter = "JOHAB",
          .library = Library::iconv,
          .given = U"₩",
          .meant = U"\\",
          .extra_bytes = "\x84\x41\x84\x42\x84\x43\x84\x45\x84\x48\x84\x49\x84\x51\x84\x53\x84\x55\x84\x56"
                         "\x84\x57\x84\x58\x84\x59\x84\x5A\x84\x5B\x84\x5C\x84\x5D",
          .extra_chars = U"\u3000ㄱㄲㄴㄷㄹㅁㅂㅅㅆㅇㅈㅊㅋㅌㅍㅎ"},
    Codec{"koi8r cskoi8r", "koi8-r"},
    Codec{.names = "koi8t",
          .converter = "KOI8-R",
          .given = U"∙√≈≥⌠⌡─│┌┐└┘├┤┴┼║╒╓╔╕╖╚╛╜╝╟╠╡╣╤╥╧╩▀▄█▌░▒▓■",
          .meant = U"•–—™“›қғ‚Ғ„…†‡‰ҳӯӮ¤ӣ¦§«¬\u00AD®°±²Ӣ¶·№»‹ҲҷҶҚ‘’”"},
    Codec{"koi8u", "koi8-u"},
    Codec{.names = "kz1048 rk1048 strk10482002",
          .converter = "windows-1251",
          .given = U"ЄЅЇЈЋЌЎєѕїјћќўҐґ",
          .meant = U"ҒҢҮӘҺҚҰғңүәһқұӨө"},
    Codec{"latin1 8859 cp819 csisolatin1 ibm819 iso8859 iso88591 iso885911987 isoir100 l1 latin",
          "ISO-8859-1"},
    Codec{.names = "macarabic",
          .converter = "ISO-8859-1",
          .given = U"\200\201\202\203\204\205\206\207\210\211\212\213\214\215\216\217\220\221\222\223\224\225"
                   U"\226\227\230\231\232\233\234\235\236\237\u00A0¡¢£¤¥¦§¨©ª«¬\u00AD®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅ"
                   U"ÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
          .meant = U"Ä\u00A0ÇÉÑÖÜáàâä\u06BA«çéèêëí…îïñó»ôö÷úùûü !\"#$٪&'()*+،-./\u0660\u0661\u0662\u0663"
                   U"\u0664\u0665\u0666\u0667\u0668\u0669:\u061B<=>\u061F❊\u0621\u0622\u0623\u0624\u0625"
                   U"\u0626\u0627\u0628\u0629\u062A\u062B\u062C\u062D\u062E\u062F\u0630\u0631\u0632\u0633"
                   U"\u0634\u0635\u0636\u0637\u0638\u0639\u063A[\\]^_\u0640\u0641\u0642\u0643\u0644\u0645"
                   U"\u0646\u0647\u0648\u0649\u064A\u064B\u064C\u064D\u064E\u064F\u0650\u0651\u0652\u067E"
                   U"\u0679\u0686\u06D5\u06A4\u06AF\u0688\u0691{|}\u0698\u06D2"},
    Codec{.names = "maccroatian",
          .converter = "macintosh",
          .given = U"¥©»ÆÊËæÿŸ˘˙˛˝π–‡∆\uF8FFﬁﬂ",
          .meant = U"∆ŠČŽćčž\uF8FF©πËæÊšĐ–ĆđÆ»"},
    Codec{"maccyrillic", "x-mac-cyrillic"},
    Codec{.names = "macfarsi",
          .converter = "ISO-8859-1",
          .given = U"\200\201\202\203\204\205\206\207\210\211\212\213\214\215\216\217\220\221\222\223\224\225"
                   U"\226\227\230\231\232\233\234\235\236\237\u00A0¡¢£¤¥¦§¨©ª«¬\u00AD®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅ"
                   U"ÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
          .meant =
              U"Ä\u00A0ÇÉÑÖÜáàâä\u06BA«çéèêëí…îïñó»ôö÷úùûü !\"#$٪&'()*+،-./۰۱۲۳۴۵۶۷۸۹:\u061B<=>\u061F❊"
              U"\u0621\u0622\u0623\u0624\u0625\u0626\u0627\u0628\u0629\u062A\u062B\u062C\u062D\u062E"
              U"\u062F\u0630\u0631\u0632\u0633\u0634\u0635\u0636\u0637\u0638\u0639\u063A[\\]^_\u0640"
              U"\u0641\u0642\u0643\u0644\u0645\u0646\u0647\u0648\u0649\u064A\u064B\u064C\u064D\u064E"
              U"\u064F\u0650\u0651\u0652\u067E\u0679\u0686\u06D5\u06A4\u06AF\u0688\u0691{|}\u0698\u06D2"},
    Codec{"macgreek", "x-mac-greek"},
    Codec{.names = "maciceland", .converter = "macintosh", .given = U"†‡‹›ﬁﬂ", .meant = U"ÝýÐðÞþ"},
    Codec{"maclatin2 maccenteuro maccentraleurope", "x-mac-centraleurroman"},
    Codec{"macroman macintosh", "macintosh"},
    Codec{.names = "macromanian", .converter = "macintosh", .given = U"ÆØæøﬁﬂ", .meant = U"ĂȘășȚț"},
    Codec{"macturkish", "x-mac-turkish"},
    Codec{.names = "palmos",
          .converter = "windows-1252",
          .given = U"\215\217\220Žž›",
          .meant = U"♦♥♠♣\236\233"},
    Codec{.names = "ptcp154 cp154 csptcp154 cyrillicasian pt154",
          .converter = "windows-1251",
          .given = U"\230¤¦\u00AD±µЂЃЄЅЇЉЊЋЌЏђѓєѕїљњћќџҐґ‚†‡‰‹›€™",
          .meant = U"ҳӨҰӯұөҖҒӘҪҜҠҢҺҚҸҗғәҫҝҡңһқҹҘҙӮҶҮүӢӣҲҷ"},
    Codec{.names = "shiftjis csshiftjis sjis xmacjapanese",
          .converter = "Shift_JIS",
          .given = U"\032\034\177∥－～￠￡￢",
          .meant = U"\177\032\034‖−〜¢£¬"},
    Codec{.names = "shiftjis2004 sjis2004",
          .converter = "SHIFT_JISX0213",
          .library = Library::iconv,
          .given = U"—＼～｟｠",
          .meant = U"―\\~⦅⦆"},
    Codec{.names = "shiftjisx0213 sjisx0213",
          .converter = "SHIFT_JISX0213",
          .library = Library::iconv,
          .given = U"—鬜＼～｟｠",
          .meant = U"―鬝\\~⦅⦆"},
    Codec{"tis620 isoir166 tis6200 tis62025290 tis62025291", "ISO-8859-11"},
    Codec{"utf16 u16", "UTF-16"},
    Codec{"utf16be unicodebigunmarked", "UTF-16BE"},
    Codec{"utf16le unicodelittleunmarked", "UTF-16LE"},
    Codec{"utf32 u32", "UTF-32"},
    Codec{"utf32be", "UTF-32BE"},
    Codec{"utf32le", "UTF-32LE"},
    Codec{"utf7 u7 unicode11utf7", "UTF-7"},
    Codec{"utf8 cp65001 u8 utf utf8ucs2 utf8ucs4 utf8sig", "UTF-8"},
};

static_assert(std::ranges::all_of(kCodecs, [](const Codec& codec) {
  return codec.given.size() == codec.meant.size();
}));

}  // namespace

const Codec* find_codec(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c != '-' && c != '_' && c != '.' && c != ' ')
      key += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  for (const Codec& codec : kCodecs) {
    for (std::size_t at = 0, end = 0; at < codec.names.size(); at = end + 1) {
      end = std::min(codec.names.find(' ', at), codec.names.size());
      if (codec.names.substr(at, end - at) == key) return &codec;
    }
  }
  return nullptr;
}

}  // namespace coppice::internal
