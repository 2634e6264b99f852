format: 1
assessment: A synthetic assessment, as release 0.2 saves it
model: spar-h-diagnosis
model_hash: effcf0fe0d34c1befb44a6d247102f2a0efe96a3c4f9900258482b796c2465e5
answers: {available_time: {state: barely_adequate, justification: A synthetic reason.}, stress: {state: high}}
