# npx storegraph serve --demo --config examples/campaign-selector
#
# curl -i localhost:4999/graphql -H 'x-region: nordics' -H 'content-type: application/json' -d '{"query":"{__typename}"}'
campaignSelector: { module: ./by-region.mjs }

campaigns:
  - { id: everywhere }
  - { id: long-nights, labels: { region: nordics } }
  - { id: terrace-days, labels: { region: iberia } }
