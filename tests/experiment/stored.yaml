# The config from which the folders format-1-full and format-2 were made. They are frozen: never rewrite them.
name: stored
datasets: [{name: toy, source: "synthetic:nodes=60,degree=4"}]
diffusion: [ic, lt]
k: 3
repeats: 2
evaluation: {runs: 20}
certify: true
algorithms: [irie, {name: laim, gamma: 2}, random]
studies: [{name: fit, kind: fit, sets: 3, max_size: 2, runs: 20}]
tables: [{name: wins, kind: beat, algorithms: [random, {name: laim, gamma: 2}]}]
figures: [{name: spread, kind: spread_by_k}]
claims: [{claim: LAIM is ahead, source: nowhere, where: {diffusion: ic}, order: laim > random}]
