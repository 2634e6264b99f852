format: 1
assessment: A synthetic assessment, as release 0.1 saves it
model: spar-h-action
model_hash: b5f93ce7b3f16e76a453be0daa5c7fd8d2fa220a311f7809de96ae1064b797ca
answers: {available_time: {state: barely_adequate, justification: A synthetic reason.}, stress: {state: high}}
