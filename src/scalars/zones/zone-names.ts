// Written by tools/zones/ZoneTables.java from the tz database and CLDR, as JDK 25 reads them.

/** What `z` reads, and as which region. */
export const SHORT_ZONE_NAMES: string = `
ACDT=Australia/Adelaide|ACST=Australia/Adelaide|ACT=Australia/Adelaide|ADT=America/Halifax|AEDT=Australia/Sydney
AEST=Australia/Sydney|AET=Australia/Sydney|AKDT=America/Juneau|AKST=America/Juneau|AKT=America/Juneau
AST=America/Halifax|AT=America/Halifax|AWDT=Australia/Perth|AWST=Australia/Perth|AWT=Australia/Perth
BST=Africa/Abidjan|CAT=Africa/Maputo|CDT=America/Chicago|CEST=Europe/Paris|CET=Europe/Paris|CST=America/Chicago
CT=America/Chicago|ChST=Pacific/Guam|EAT=Africa/Nairobi|EDT=America/New_York|EEST=Asia/Famagusta|EET=Asia/Famagusta
EST=America/New_York|ET=America/New_York|HADT=Pacific/Honolulu|HAST=Pacific/Honolulu|HAT=Pacific/Honolulu
HDT=Pacific/Honolulu|HKST=Asia/Hong_Kong|HKT=Asia/Hong_Kong|HST=Pacific/Honolulu|IDT=Asia/Jerusalem|IST=Africa/Abidjan
IT=Asia/Jerusalem|JDT=Asia/Tokyo|JST=Asia/Tokyo|JT=Asia/Tokyo|KST=Asia/Seoul|MDT=America/Denver|MSK=Europe/Kirov
MST=America/Denver|MT=America/Denver|NDT=America/St_Johns|NST=America/St_Johns|NT=America/St_Johns
NZDT=Pacific/Auckland|NZST=Pacific/Auckland|NZT=Pacific/Auckland|PDT=America/Los_Angeles|PKST=Asia/Karachi
PKT=Asia/Karachi|PST=America/Los_Angeles|PT=America/Los_Angeles|SAST=Africa/Johannesburg|SST=Pacific/Pago_Pago
WAT=Africa/Lagos|WEST=Atlantic/Canary|WET=Atlantic/Canary|WIB=Asia/Jakarta|WIT=Asia/Jayapura|WITA=Asia/Makassar`;

/** What `zzzz` reads, and as which region. */
export const LONG_ZONE_NAMES: string = `
Abidjan Daylight Time=Africa/Abidjan|Abidjan Time=Africa/Abidjan|Accra Daylight Time=Africa/Abidjan
Accra Time=Africa/Abidjan|Acre Standard Time=America/Rio_Branco|Acre Summer Time=America/Rio_Branco
Acre Time=America/Rio_Branco|Addis Ababa Daylight Time=Africa/Nairobi|Addis Ababa Time=Africa/Nairobi
Afghanistan Time=Asia/Kabul|Alaska Daylight Time=America/Juneau|Alaska Standard Time=America/Juneau
Alaska Time=America/Juneau|Almaty Daylight Time=Asia/Almaty|Almaty Time=Asia/Almaty
Amazon Standard Time=America/Manaus|Amazon Summer Time=America/Manaus|Amazon Time=America/Manaus
American Samoa Daylight Time=Pacific/Pago_Pago|American Samoa Standard Time=Pacific/Pago_Pago
American Samoa Time=Pacific/Pago_Pago|Amman Daylight Time=Asia/Amman|Amman Standard Time=Asia/Amman
Amman Time=Asia/Amman|Anadyr Standard Time=Asia/Anadyr|Anadyr Summer Time=Asia/Anadyr|Anadyr Time=Asia/Anadyr
Antananarivo Daylight Time=Africa/Nairobi|Antananarivo Time=Africa/Nairobi|Aqtau Daylight Time=Asia/Almaty
Aqtau Time=Asia/Almaty|Aqtobe Daylight Time=Asia/Almaty|Aqtobe Time=Asia/Almaty|Arabian Daylight Time=Asia/Riyadh
Arabian Standard Time=Asia/Riyadh|Arabian Time=Asia/Riyadh|Argentina Standard Time=America/Argentina/Buenos_Aires
Argentina Summer Time=America/Argentina/Buenos_Aires|Argentina Time=America/Argentina/Buenos_Aires
Armenia Standard Time=Asia/Yerevan|Armenia Summer Time=Asia/Yerevan|Armenia Time=Asia/Yerevan
Asmara Daylight Time=Africa/Nairobi|Asmara Time=Africa/Nairobi|Astrakhan Daylight Time=Europe/Astrakhan
Astrakhan Standard Time=Europe/Astrakhan|Astrakhan Time=Europe/Astrakhan|Atlantic Daylight Time=America/Halifax
Atlantic Standard Time=America/Halifax|Atlantic Time=America/Halifax|Atyrau Daylight Time=Asia/Almaty
Atyrau Time=Asia/Almaty|Australian Central Daylight Time=Australia/Adelaide
Australian Central Standard Time=Australia/Adelaide|Australian Central Time=Australia/Adelaide
Australian Central Western Daylight Time=Australia/Eucla|Australian Central Western Standard Time=Australia/Eucla
Australian Central Western Time=Australia/Eucla|Australian Eastern Daylight Time=Australia/Sydney
Australian Eastern Standard Time=Australia/Sydney|Australian Eastern Time=Australia/Sydney
Australian Western Daylight Time=Australia/Perth|Australian Western Standard Time=Australia/Perth
Australian Western Time=Australia/Perth|Azerbaijan Standard Time=Asia/Baku|Azerbaijan Summer Time=Asia/Baku
Azerbaijan Time=Asia/Baku|Azores Standard Time=Atlantic/Azores|Azores Summer Time=Atlantic/Azores
Azores Time=Atlantic/Azores|Bamako Daylight Time=Africa/Abidjan|Bamako Time=Africa/Abidjan
Bangkok Daylight Time=Asia/Bangkok|Bangkok Time=Asia/Bangkok|Bangladesh Standard Time=Asia/Dhaka
Bangladesh Summer Time=Asia/Dhaka|Bangladesh Time=Asia/Dhaka|Banjul Daylight Time=Africa/Abidjan
Banjul Time=Africa/Abidjan|Barnaul Daylight Time=Asia/Barnaul|Barnaul Standard Time=Asia/Barnaul
Barnaul Time=Asia/Barnaul|Bhutan Time=Asia/Thimphu|Bishkek Daylight Time=Asia/Bishkek|Bishkek Time=Asia/Bishkek
Bissau Daylight Time=Africa/Abidjan|Bissau Time=Africa/Abidjan|Blantyre Daylight Time=Africa/Maputo
Blantyre Time=Africa/Maputo|Bolivia Time=America/La_Paz|Bougainville Daylight Time=Pacific/Bougainville
Bougainville Standard Time=Pacific/Bougainville|Bougainville Time=Pacific/Bougainville
Brasilia Standard Time=America/Sao_Paulo|Brasilia Summer Time=America/Sao_Paulo|Brasilia Time=America/Sao_Paulo
British Summer Time=Africa/Abidjan|Brunei Daylight Time=Asia/Kuching|Brunei Time=Asia/Kuching
Bujumbura Daylight Time=Africa/Maputo|Bujumbura Time=Africa/Maputo|Cape Verde Standard Time=Atlantic/Cape_Verde
Cape Verde Summer Time=Atlantic/Cape_Verde|Cape Verde Time=Atlantic/Cape_Verde|Caracas Daylight Time=America/Caracas
Caracas Time=America/Caracas|Casablanca Daylight Time=Africa/Casablanca|Casablanca Standard Time=Africa/Casablanca
Casablanca Time=Africa/Casablanca|Cayenne Daylight Time=America/Cayenne|Cayenne Time=America/Cayenne
Central Africa Time=Africa/Maputo|Central Daylight Time=America/Chicago|Central European Standard Time=Europe/Paris
Central European Summer Time=Europe/Paris|Central European Time=Europe/Paris|Central Indonesia Time=Asia/Makassar
Central Standard Time=America/Chicago|Central Time=America/Chicago|Chagos Daylight Time=Indian/Chagos
Chagos Time=Indian/Chagos|Chamorro Standard Time=Pacific/Guam|Chatham Daylight Time=Pacific/Chatham
Chatham Standard Time=Pacific/Chatham|Chatham Time=Pacific/Chatham|Chile Standard Time=America/Santiago
Chile Summer Time=America/Santiago|Chile Time=America/Santiago|China Daylight Time=Asia/Shanghai
China Standard Time=Asia/Shanghai|China Time=Asia/Shanghai|Christmas Island Daylight Time=Asia/Bangkok
Christmas Island Time=Asia/Bangkok|Chuuk Daylight Time=Pacific/Port_Moresby|Chuuk Time=Pacific/Port_Moresby
Cocos Islands Daylight Time=Asia/Yangon|Cocos Islands Time=Asia/Yangon|Colombia Standard Time=America/Bogota
Colombia Summer Time=America/Bogota|Colombia Time=America/Bogota|Colombo Daylight Time=Asia/Kolkata
Colombo Time=Asia/Kolkata|Comoro Daylight Time=Africa/Nairobi|Comoro Time=Africa/Nairobi
Conakry Daylight Time=Africa/Abidjan|Conakry Time=Africa/Abidjan|Cook Islands Standard Time=Pacific/Rarotonga
Cook Islands Summer Time=Pacific/Rarotonga|Cook Islands Time=Pacific/Rarotonga|Coordinated Universal Time=Etc/UTC
Coyhaique Daylight Time=America/Coyhaique|Coyhaique Standard Time=America/Coyhaique|Coyhaique Time=America/Coyhaique
Cuba Daylight Time=America/Havana|Cuba Standard Time=America/Havana|Cuba Time=America/Havana
Dakar Daylight Time=Africa/Abidjan|Dakar Time=Africa/Abidjan|Damascus Daylight Time=Asia/Damascus
Damascus Standard Time=Asia/Damascus|Damascus Time=Asia/Damascus|Danmarkshavn Daylight Time=Africa/Abidjan
Danmarkshavn Time=Africa/Abidjan|Dar es Salaam Daylight Time=Africa/Nairobi|Dar es Salaam Time=Africa/Nairobi
Davis Daylight Time=Antarctica/Davis|Davis Time=Antarctica/Davis|Dawson Daylight Time=America/Whitehorse
Dawson Time=America/Whitehorse|Dili Daylight Time=Asia/Dili|Dili Time=Asia/Dili|Djibouti Daylight Time=Africa/Nairobi
Djibouti Time=Africa/Nairobi|Dubai Daylight Time=Asia/Dubai|Dubai Time=Asia/Dubai|Dublin Time=Africa/Abidjan
Dumont d’Urville Time=Pacific/Port_Moresby|Dumont-d’Urville Daylight Time=Pacific/Port_Moresby
Dumont-d’Urville Time=Pacific/Port_Moresby|Dushanbe Daylight Time=Asia/Dushanbe|Dushanbe Time=Asia/Dushanbe
East Africa Time=Africa/Nairobi|Easter Island Standard Time=Pacific/Easter|Easter Island Summer Time=Pacific/Easter
Easter Island Time=Pacific/Easter|Eastern Daylight Time=America/New_York
Eastern European Standard Time=Europe/Bucharest|Eastern European Summer Time=Europe/Bucharest
Eastern European Time=Europe/Bucharest|Eastern Indonesia Time=Asia/Jayapura|Eastern Standard Time=America/New_York
Eastern Time=America/New_York|Ecuador Time=America/Guayaquil|El Aaiun Daylight Time=Africa/El_Aaiun
El Aaiun Standard Time=Africa/El_Aaiun|El Aaiun Time=Africa/El_Aaiun|Enderbury Daylight Time=Pacific/Kanton
Enderbury Time=Pacific/Kanton|Fakaofo Daylight Time=Pacific/Fakaofo|Fakaofo Time=Pacific/Fakaofo
Falkland Islands Standard Time=Atlantic/Stanley|Falkland Islands Summer Time=Atlantic/Stanley
Falkland Islands Time=Atlantic/Stanley|Famagusta Daylight Time=Asia/Famagusta|Famagusta Standard Time=Asia/Famagusta
Famagusta Time=Asia/Famagusta|Fernando de Noronha Standard Time=America/Noronha
Fernando de Noronha Summer Time=America/Noronha|Fernando de Noronha Time=America/Noronha
Fiji Standard Time=Pacific/Fiji|Fiji Summer Time=Pacific/Fiji|Fiji Time=Pacific/Fiji
Freetown Daylight Time=Africa/Abidjan|Freetown Time=Africa/Abidjan|French Guiana Time=America/Cayenne
French Southern & Antarctic Time=Indian/Maldives|Funafuti Daylight Time=Pacific/Tarawa|Funafuti Time=Pacific/Tarawa
Gaborone Daylight Time=Africa/Maputo|Gaborone Time=Africa/Maputo|Galapagos Daylight Time=Pacific/Galapagos
Galapagos Time=Pacific/Galapagos|Gambier Daylight Time=Pacific/Gambier|Gambier Time=Pacific/Gambier
Georgia Standard Time=Asia/Tbilisi|Georgia Summer Time=Asia/Tbilisi|Georgia Time=Asia/Tbilisi
Gilbert Islands Time=Pacific/Tarawa|Greenland Standard Time=America/Nuuk|Greenland Summer Time=America/Nuuk
Greenland Time=America/Nuuk|Greenwich Mean Time=Africa/Abidjan|Guadalcanal Daylight Time=Pacific/Guadalcanal
Guadalcanal Time=Pacific/Guadalcanal|Guam Daylight Time=Pacific/Guam|Guam Time=Pacific/Guam
Guayaquil Daylight Time=America/Guayaquil|Guayaquil Time=America/Guayaquil|Guernsey Time=Africa/Abidjan
Gulf Standard Time=Asia/Dubai|Guyana Daylight Time=America/Guyana|Guyana Time=America/Guyana
Harare Daylight Time=Africa/Maputo|Harare Time=Africa/Maputo|Hawaii-Aleutian Daylight Time=Pacific/Honolulu
Hawaii-Aleutian Standard Time=Pacific/Honolulu|Hawaii-Aleutian Time=Pacific/Honolulu
Ho Chi Minh City Daylight Time=Asia/Bangkok|Ho Chi Minh City Time=Asia/Bangkok|Hong Kong Standard Time=Asia/Hong_Kong
Hong Kong Summer Time=Asia/Hong_Kong|Hong Kong Time=Asia/Hong_Kong|Hovd Standard Time=Asia/Hovd
Hovd Summer Time=Asia/Hovd|Hovd Time=Asia/Hovd|India Standard Time=Asia/Kolkata|Indian Ocean Time=Indian/Chagos
Indochina Time=Asia/Bangkok|Iran Daylight Time=Asia/Tehran|Iran Standard Time=Asia/Tehran|Iran Time=Asia/Tehran
Irish Standard Time=Africa/Abidjan|Irkutsk Standard Time=Asia/Irkutsk|Irkutsk Summer Time=Asia/Irkutsk
Irkutsk Time=Asia/Irkutsk|Isle of Man Time=Africa/Abidjan|Israel Daylight Time=Asia/Jerusalem
Israel Standard Time=Asia/Jerusalem|Israel Time=Asia/Jerusalem|Istanbul Daylight Time=Europe/Istanbul
Istanbul Standard Time=Europe/Istanbul|Istanbul Time=Europe/Istanbul|Jakarta Daylight Time=Asia/Jakarta
Jakarta Time=Asia/Jakarta|Japan Daylight Time=Asia/Tokyo|Japan Standard Time=Asia/Tokyo|Japan Time=Asia/Tokyo
Jayapura Daylight Time=Asia/Jayapura|Jayapura Time=Asia/Jayapura|Jersey Time=Africa/Abidjan
Johannesburg Daylight Time=Africa/Johannesburg|Johannesburg Time=Africa/Johannesburg|Juba Daylight Time=Africa/Maputo
Juba Time=Africa/Maputo|Kabul Daylight Time=Asia/Kabul|Kabul Time=Asia/Kabul|Kamchatka Standard Time=Asia/Kamchatka
Kamchatka Summer Time=Asia/Kamchatka|Kamchatka Time=Asia/Kamchatka|Kampala Daylight Time=Africa/Nairobi
Kampala Time=Africa/Nairobi|Kathmandu Daylight Time=Asia/Kathmandu|Kathmandu Time=Asia/Kathmandu
Kazakhstan Time=Asia/Almaty|Kerguelen Daylight Time=Indian/Maldives|Kerguelen Time=Indian/Maldives
Khartoum Daylight Time=Africa/Maputo|Khartoum Time=Africa/Maputo|Kigali Daylight Time=Africa/Maputo
Kigali Time=Africa/Maputo|Kiritimati Daylight Time=Pacific/Kiritimati|Kiritimati Time=Pacific/Kiritimati
Kirov Daylight Time=Europe/Kirov|Kirov Standard Time=Europe/Kirov|Kirov Time=Europe/Kirov
Kolkata Daylight Time=Asia/Kolkata|Kolkata Time=Asia/Kolkata|Korean Daylight Time=Asia/Seoul
Korean Standard Time=Asia/Seoul|Korean Time=Asia/Seoul|Kosrae Daylight Time=Pacific/Kosrae|Kosrae Time=Pacific/Kosrae
Kostanay Daylight Time=Asia/Almaty|Kostanay Time=Asia/Almaty|Krasnoyarsk Standard Time=Asia/Krasnoyarsk
Krasnoyarsk Summer Time=Asia/Krasnoyarsk|Krasnoyarsk Time=Asia/Krasnoyarsk|Kuala Lumpur Daylight Time=Asia/Kuching
Kuala Lumpur Time=Asia/Kuching|Kuching Daylight Time=Asia/Kuching|Kuching Time=Asia/Kuching
Kwajalein Daylight Time=Pacific/Tarawa|Kwajalein Time=Pacific/Tarawa|Kyrgyzstan Time=Asia/Bishkek
La Paz Daylight Time=America/La_Paz|La Paz Time=America/La_Paz|Line Islands Time=Pacific/Kiritimati
Lome Daylight Time=Africa/Abidjan|Lome Time=Africa/Abidjan|London Time=Africa/Abidjan
Lord Howe Daylight Time=Australia/Lord_Howe|Lord Howe Standard Time=Australia/Lord_Howe
Lord Howe Time=Australia/Lord_Howe|Lubumbashi Daylight Time=Africa/Maputo|Lubumbashi Time=Africa/Maputo
Lusaka Daylight Time=Africa/Maputo|Lusaka Time=Africa/Maputo|Magadan Standard Time=Asia/Magadan
Magadan Summer Time=Asia/Magadan|Magadan Time=Asia/Magadan|Mahe Daylight Time=Asia/Dubai|Mahe Time=Asia/Dubai
Majuro Daylight Time=Pacific/Tarawa|Majuro Time=Pacific/Tarawa|Makassar Daylight Time=Asia/Makassar
Makassar Time=Asia/Makassar|Malaysia Time=Asia/Kuching|Maldives Daylight Time=Indian/Maldives
Maldives Time=Indian/Maldives|Maputo Daylight Time=Africa/Maputo|Maputo Time=Africa/Maputo
Marquesas Daylight Time=Pacific/Marquesas|Marquesas Time=Pacific/Marquesas|Marshall Islands Time=Pacific/Tarawa
Maseru Daylight Time=Africa/Johannesburg|Maseru Time=Africa/Johannesburg|Mauritius Standard Time=Indian/Mauritius
Mauritius Summer Time=Indian/Mauritius|Mauritius Time=Indian/Mauritius|Mawson Daylight Time=Antarctica/Mawson
Mawson Time=Antarctica/Mawson|Mayotte Daylight Time=Africa/Nairobi|Mayotte Time=Africa/Nairobi
Mbabane Daylight Time=Africa/Johannesburg|Mbabane Time=Africa/Johannesburg
Mexican Pacific Daylight Time=America/Mazatlan|Mexican Pacific Standard Time=America/Mazatlan
Mexican Pacific Time=America/Mazatlan|Mogadishu Daylight Time=Africa/Nairobi|Mogadishu Time=Africa/Nairobi
Monrovia Daylight Time=Africa/Abidjan|Monrovia Time=Africa/Abidjan|Moscow Standard Time=Europe/Moscow
Moscow Summer Time=Europe/Moscow|Moscow Time=Europe/Moscow|Mountain Daylight Time=America/Denver
Mountain Standard Time=America/Denver|Mountain Time=America/Denver|Muscat Daylight Time=Asia/Dubai
Muscat Time=Asia/Dubai|Myanmar Time=Asia/Yangon|Nairobi Daylight Time=Africa/Nairobi|Nairobi Time=Africa/Nairobi
Nauru Daylight Time=Pacific/Nauru|Nauru Time=Pacific/Nauru|Nepal Time=Asia/Kathmandu
New Caledonia Standard Time=Pacific/Noumea|New Caledonia Summer Time=Pacific/Noumea|New Caledonia Time=Pacific/Noumea
New Zealand Daylight Time=Pacific/Auckland|New Zealand Standard Time=Pacific/Auckland
New Zealand Time=Pacific/Auckland|Newfoundland Daylight Time=America/St_Johns
Newfoundland Standard Time=America/St_Johns|Newfoundland Time=America/St_Johns|Niue Daylight Time=Pacific/Niue
Niue Time=Pacific/Niue|Norfolk Island Daylight Time=Pacific/Norfolk|Norfolk Island Standard Time=Pacific/Norfolk
Norfolk Island Time=Pacific/Norfolk|Nouakchott Daylight Time=Africa/Abidjan|Nouakchott Time=Africa/Abidjan
Novosibirsk Standard Time=Asia/Novosibirsk|Novosibirsk Summer Time=Asia/Novosibirsk|Novosibirsk Time=Asia/Novosibirsk
Omsk Standard Time=Asia/Omsk|Omsk Summer Time=Asia/Omsk|Omsk Time=Asia/Omsk|Oral Daylight Time=Asia/Almaty
Oral Time=Asia/Almaty|Ouagadougou Daylight Time=Africa/Abidjan|Ouagadougou Time=Africa/Abidjan
Pacific Daylight Time=America/Los_Angeles|Pacific Standard Time=America/Los_Angeles|Pacific Time=America/Los_Angeles
Pakistan Standard Time=Asia/Karachi|Pakistan Summer Time=Asia/Karachi|Pakistan Time=Asia/Karachi
Palau Daylight Time=Pacific/Palau|Palau Time=Pacific/Palau|Palmer Daylight Time=Antarctica/Palmer
Palmer Standard Time=Antarctica/Palmer|Palmer Time=Antarctica/Palmer|Papua New Guinea Time=Pacific/Port_Moresby
Paraguay Standard Time=America/Asuncion|Paraguay Summer Time=America/Asuncion|Paraguay Time=America/Asuncion
Paramaribo Daylight Time=America/Paramaribo|Paramaribo Time=America/Paramaribo|Peru Standard Time=America/Lima
Peru Summer Time=America/Lima|Peru Time=America/Lima|Philippine Standard Time=Asia/Manila
Philippine Summer Time=Asia/Manila|Philippine Time=Asia/Manila|Phnom Penh Daylight Time=Asia/Bangkok
Phnom Penh Time=Asia/Bangkok|Phoenix Islands Time=Pacific/Kanton|Pitcairn Daylight Time=Pacific/Pitcairn
Pitcairn Time=Pacific/Pitcairn|Pohnpei Daylight Time=Pacific/Guadalcanal|Pohnpei Time=Pacific/Guadalcanal
Pontianak Daylight Time=Asia/Jakarta|Pontianak Time=Asia/Jakarta|Port Moresby Daylight Time=Pacific/Port_Moresby
Port Moresby Time=Pacific/Port_Moresby|Punta Arenas Daylight Time=America/Punta_Arenas
Punta Arenas Standard Time=America/Punta_Arenas|Punta Arenas Time=America/Punta_Arenas
Qyzylorda Daylight Time=Asia/Almaty|Qyzylorda Time=Asia/Almaty|Reykjavik Daylight Time=Africa/Abidjan
Reykjavik Time=Africa/Abidjan|Rothera Daylight Time=Antarctica/Rothera|Rothera Time=Antarctica/Rothera
Réunion Daylight Time=Asia/Dubai|Réunion Time=Asia/Dubai|Saipan Daylight Time=Pacific/Guam|Saipan Time=Pacific/Guam
Sakhalin Standard Time=Asia/Sakhalin|Sakhalin Summer Time=Asia/Sakhalin|Sakhalin Time=Asia/Sakhalin
Samara Standard Time=Europe/Samara|Samara Summer Time=Europe/Samara|Samara Time=Europe/Samara
Samoa Daylight Time=Pacific/Apia|Samoa Standard Time=Pacific/Apia|Samoa Time=Pacific/Apia
Saratov Daylight Time=Europe/Saratov|Saratov Standard Time=Europe/Saratov|Saratov Time=Europe/Saratov
Seychelles Time=Asia/Dubai|Singapore Daylight Time=Asia/Singapore|Singapore Standard Time=Asia/Singapore
Singapore Time=Asia/Singapore|Solomon Islands Time=Pacific/Guadalcanal|South Africa Standard Time=Africa/Johannesburg
South Georgia Daylight Time=Atlantic/South_Georgia|South Georgia Time=Atlantic/South_Georgia
Srednekolymsk Daylight Time=Asia/Srednekolymsk|Srednekolymsk Standard Time=Asia/Srednekolymsk
Srednekolymsk Time=Asia/Srednekolymsk|St. Helena Daylight Time=Africa/Abidjan|St. Helena Time=Africa/Abidjan
St. Pierre & Miquelon Daylight Time=America/Miquelon|St. Pierre & Miquelon Standard Time=America/Miquelon
St. Pierre & Miquelon Time=America/Miquelon|Suriname Time=America/Paramaribo|Syowa Daylight Time=Asia/Riyadh
Syowa Time=Asia/Riyadh|São Tomé Daylight Time=Africa/Lagos|São Tomé Time=Africa/Lagos
Tahiti Daylight Time=Pacific/Tahiti|Tahiti Time=Pacific/Tahiti|Taiwan Daylight Time=Asia/Taipei
Taiwan Standard Time=Asia/Taipei|Taiwan Time=Asia/Taipei|Tajikistan Time=Asia/Dushanbe
Tarawa Daylight Time=Pacific/Tarawa|Tarawa Time=Pacific/Tarawa|Thimphu Daylight Time=Asia/Thimphu
Thimphu Time=Asia/Thimphu|Timor-Leste Time=Asia/Dili|Tokelau Time=Pacific/Fakaofo|Tomsk Daylight Time=Asia/Tomsk
Tomsk Standard Time=Asia/Tomsk|Tomsk Time=Asia/Tomsk|Tonga Standard Time=Pacific/Tongatapu
Tonga Summer Time=Pacific/Tongatapu|Tonga Time=Pacific/Tongatapu|Troll Daylight Time=Africa/Abidjan
Troll Time=Africa/Abidjan|Turkmenistan Standard Time=Asia/Ashgabat|Turkmenistan Summer Time=Asia/Ashgabat
Turkmenistan Time=Asia/Ashgabat|Tuvalu Time=Pacific/Tarawa|Ulaanbaatar Standard Time=Asia/Ulaanbaatar
Ulaanbaatar Summer Time=Asia/Ulaanbaatar|Ulaanbaatar Time=Asia/Ulaanbaatar|Ulyanovsk Daylight Time=Europe/Ulyanovsk
Ulyanovsk Standard Time=Europe/Ulyanovsk|Ulyanovsk Time=Europe/Ulyanovsk|Uruguay Standard Time=America/Montevideo
Uruguay Summer Time=America/Montevideo|Uruguay Time=America/Montevideo|Urumqi Daylight Time=Asia/Urumqi
Urumqi Standard Time=Asia/Urumqi|Urumqi Time=Asia/Urumqi|Uzbekistan Standard Time=Asia/Tashkent
Uzbekistan Summer Time=Asia/Tashkent|Uzbekistan Time=Asia/Tashkent|Vanuatu Standard Time=Pacific/Efate
Vanuatu Summer Time=Pacific/Efate|Vanuatu Time=Pacific/Efate|Venezuela Time=America/Caracas
Vientiane Daylight Time=Asia/Bangkok|Vientiane Time=Asia/Bangkok|Vladivostok Standard Time=Asia/Vladivostok
Vladivostok Summer Time=Asia/Vladivostok|Vladivostok Time=Asia/Vladivostok|Volgograd Standard Time=Europe/Volgograd
Volgograd Summer Time=Europe/Volgograd|Volgograd Time=Europe/Volgograd|Vostok Daylight Time=Antarctica/Vostok
Vostok Time=Antarctica/Vostok|Wake Island Daylight Time=Pacific/Tarawa|Wake Island Time=Pacific/Tarawa
Wallis Daylight Time=Pacific/Tarawa|Wallis Time=Pacific/Tarawa|West Africa Standard Time=Africa/Lagos
West Africa Summer Time=Africa/Lagos|West Africa Time=Africa/Lagos|Western European Standard Time=Atlantic/Canary
Western European Summer Time=Atlantic/Canary|Western European Time=Atlantic/Canary|Western Indonesia Time=Asia/Jakarta
Whitehorse Daylight Time=America/Whitehorse|Whitehorse Time=America/Whitehorse|Windhoek Daylight Time=Africa/Maputo
Windhoek Time=Africa/Maputo|Yakutsk Standard Time=Asia/Yakutsk|Yakutsk Summer Time=Asia/Yakutsk
Yakutsk Time=Asia/Yakutsk|Yangon Daylight Time=Asia/Yangon|Yangon Time=Asia/Yangon
Yekaterinburg Standard Time=Asia/Yekaterinburg|Yekaterinburg Summer Time=Asia/Yekaterinburg
Yekaterinburg Time=Asia/Yekaterinburg|Yukon Time=America/Whitehorse`;
