# yaml-language-server: $schema=./storegraph.schema.json
#
# Every YAML file in and below this folder is read, so split this one as it grows.
# Run `storegraph check` after a change. "${NAME}" takes an environment variable.

# A channel picks what a request sees. `default` serves every request that no host below matches.
channels:
  default:
    catalog: default
    currency: USD
    locale: en-US

  # The view `eu` of the same catalog.
  # eu: { view: eu, currency: EUR, locale: de-DE }

# An order is refused without these, since it could not be delivered.
orders:
  require: [email, name, streetAddress, city, postalCode]

# Hosts lead to channels. Links never cross from one group to another.
# hostGroups:
#   dev:
#     localhost: { /: default, /eu: eu } # /eu/graphql is the channel eu
#   prod:
#     example.com: { scheme: https } # inherited by the hosts below it
#     www.example.com: { /: default, /eu: eu }

# The proxies whose X-Forwarded-* headers count.
# trustProxy: [10.0.0.0/8]

# A search with fewer results than this goes on with products that have some of its words.
search:
  fillTo: 10

# Words that find each other's products.
# synonyms:
#   - [sofa, couch]
#   - { from: [shoes], to: [sneakers, boots] } # one way only

# What a search shows first, last or never.
# rules:
#   - id: tables
#     scope: { query: table }
#     boostToTop: [oak-table]
#     exclude: { color: [pink] }

# A dated branch of a channel. Of those running, the shortest is served.
# campaigns:
#   - id: valentine
#     start: 2027-02-09
#     end: 2027-02-14
#     rules: [{ id: roses, boostToTop: [red-roses] }]

# In development, write edits made through the admin API back to these files.
# export: { enabled: true }
