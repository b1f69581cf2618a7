#include "flow/balance.h"
