// A forecast of the spans that the fit will give a quilt. One rough side costs spans in every quad of its strip, so
// this is the one part of the cost that is not local.
#ifndef CB_FORECAST_H
#define CB_FORECAST_H

#include "layout/quilt.h"

typedef struct cb_forecast cb_forecast;

// Sets the roughness of all sides, and returns the mean spans of a quad.
double cb_measure_roughness(cb_arena *arena, cb_quilt *quilt);
// For a quilt that has been measured. `mean_spans` is the unit of changes.
cb_forecast *cb_forecast_new(cb_arena *arena, cb_quilt *quilt, double mean_spans);
// The spans beyond the first that a side would need by itself.
double cb_side_roughness(const cb_forecast *forecast, int side);
// Whether a quad was to have more than one span before the change at hand.
bool cb_forecast_is_rough(const cb_forecast *forecast, int quad);
// By how much the spans beyond the first of each quad have grown with a change to these quads, in mean quads. Infinite
// if their strips are too long to follow.
double cb_forecast_change(cb_forecast *forecast, const int *quads, int count);
// The last such change is kept.
void cb_forecast_adopt(cb_forecast *forecast);

#endif
