// All of the core, which is the target sleve::sleve. The other targets each have a header of their own.
#pragma once

#include <sleve/curve_sleves.hpp>
#include <sleve/envelope.hpp>
#include <sleve/host.hpp>
#include <sleve/intersect.hpp>
#include <sleve/midpath.hpp>
#include <sleve/query.hpp>
#include <sleve/shell.hpp>
#include <sleve/slefe.hpp>
