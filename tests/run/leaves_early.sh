#!/bin/sh
# The arguments run a program in which one rank ends early. It must fail, and say why.
if output=$("$@" 2>&1); then
  echo "the program ended with status 0"
  exit 1
fi
echo "$output" | grep "has ended while others still need it"
