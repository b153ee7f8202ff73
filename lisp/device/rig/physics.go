package rig

import (
	"math"
	"time"
)

const (
	// physicsStep is the grid on which a vehicle moves. It is fixed, so that looking at a vehicle does not change its course.
	physicsStep = time.Millisecond

	gravity    = 9.81 // m/s²
	airDensity = 1.2  // kg/m³
	// speedLag is the seconds in which the speed controller closes a small gap to 1/e of it.
	speedLag = 0.25
	sqrt3    = 1.7320508075688772
)

// A driveMode says what the amount of a command is.
type driveMode int

const (
	released  driveMode = iota
	byCurrent           // amperes, with the sign of the torque
	byBrake             // amperes against the motion
	byDuty              // from -1 to 1
	bySpeed             // electrical turns a minute
)

type command struct {
	mode   driveMode
	amount float64
}

// limits are what the controller allows. Those for braking and for reversing are negative.
type limits struct {
	minCurrent, maxCurrent, minInput, maxInput, minPower, maxPower, maxDuty float64
	// The current fades out from the share erpmStart of a limit of speed, and as the battery falls from cutStart to cutEnd volts.
	minERPM, maxERPM, erpmStart, cutStart, cutEnd float64
}

// A trip is what has been counted since the device started.
type trip struct{ distance, distanceAbs, ahUsed, ahCharged, whUsed, whCharged float64 }

// A statistic is the sum and the peak of the size of a quantity, over steps.
type statistic struct{ sum, peak float64 }

func (s *statistic) add(x float64) {
	x = math.Abs(x)
	if s.sum += x; x > s.peak {
		s.peak = x
	}
}

type statistics struct {
	steps                       float64
	ofSpeed, ofPower, ofCurrent statistic
}

// A ride is a vehicle in motion: a mass on a slope, a synchronous motor with no inductance, and a battery with a resistance.
// The speed and the charge of its figures change as it goes.
type ride struct {
	figures
	hills []hill
	limits
	command
	trip
	statistics

	now time.Duration
	// place is the metres along the road, and odometer those in both directions.
	place, odometer, acceleration float64
	// These held during the last step. The motor's current and voltage are those of its q axis.
	current, motorVolts, inputCurrent, volts float64
}

// advance moves the vehicle to the last step before a time.
func (r *ride) advance(to time.Duration) {
	for to-r.now >= physicsStep {
		r.step()
		r.now += physicsStep
		if r.mode == released && r.speed == 0 && r.acceleration == 0 { // and so it stays
			idle := (to - r.now) / physicsStep
			r.now += idle * physicsStep
			r.steps += float64(idle)
		}
	}
}

func (r *ride) step() {
	dt := physicsStep.Seconds()
	slope := r.slopeHere()
	weight := r.mass * gravity / math.Sqrt(1+slope*slope) // across the road
	pull := -weight*slope - airDensity/2*r.dragArea*r.speed*math.Abs(r.speed)
	friction := weight * r.rolling
	newtonsPerAmpere := 1.5 * r.voltsPerSpeed()

	// hold is the force that leaves the speed as it is.
	hold := friction*sign(r.speed) - pull
	if r.speed == 0 {
		hold = clamp(0, -pull-friction, -pull+friction)
	}
	r.current = 0
	if r.mode != released {
		r.current = r.allowed(r.wanted(hold/newtonsPerAmpere, r.mass/newtonsPerAmpere))
	}

	force, before := r.current*newtonsPerAmpere+pull, r.speed
	if before == 0 {
		force -= clamp(force, -friction, friction)
	} else {
		force -= friction * sign(before)
	}
	r.speed += force / r.mass * dt
	if r.speed*before < 0 || math.Abs(r.speed) < 1e-9 { // friction stops a vehicle, and does not reverse it
		r.speed = 0
	}
	r.acceleration = (r.speed - before) / dt
	r.draw(before, dt)
	r.count((before+r.speed)/2*dt, dt)
}

// wanted returns the current that the command asks for. hold keeps the speed, and perAcceleration adds 1 m/s² to that.
func (r *ride) wanted(hold, perAcceleration float64) float64 {
	switch r.mode {
	case byBrake:
		most := min(math.Abs(r.amount), -r.minCurrent)
		stop := hold - perAcceleration*r.speed/physicsStep.Seconds()
		return clamp(stop, -most, most)
	case byDuty:
		return r.currentAt(clamp(r.amount, -r.maxDuty, r.maxDuty), r.emf())
	case bySpeed:
		goal := clamp(r.amount, r.minERPM, r.maxERPM) / r.erpmPerSpeed()
		if r.speed == 0 {
			hold += sign(goal) * r.rolling * gravity * perAcceleration
		}
		return hold + perAcceleration*(goal-r.speed)/speedLag
	}
	return r.amount
}

// allowed returns as much of a current as the limits and the battery allow.
func (r *ride) allowed(current float64) float64 {
	// Seen from the side on which the motor's voltage is positive, a positive current drives and a negative one brakes.
	emf, side, topERPM := r.emf(), 1.0, r.maxERPM
	if emf+r.resistance*clamp(current, r.minCurrent, r.maxCurrent) < 0 {
		side, topERPM = -1, -r.minERPM
	}
	current, emf = current*side, emf*side
	fade := ramp(side*r.speed*r.erpmPerSpeed(), topERPM, topERPM*r.erpmStart)
	current = min(current, r.maxCurrent*fade, r.currentAt(r.maxDuty, emf))
	current = max(current, r.minCurrent)

	open, inner := r.openVolts(), r.innerResistance()
	input := min(r.maxInput, open/(2*inner))
	if r.charge <= 0 {
		input = 0
	} else if open-inner*input < r.cutStart {
		input = clamp(r.maxInput*(open-r.cutEnd)/(max(r.cutStart-r.cutEnd, 0)+r.maxInput*inner+1e-9), 0, input)
	}
	most := min(r.maxPower, (open-inner*input)*input)
	least := max(r.minPower, (open-inner*r.minInput)*r.minInput)
	power := 1.5 * (emf + r.resistance*current) * current
	if bound := clamp(power, least, most); bound != power {
		current = (math.Sqrt(max(emf*emf+4*r.resistance*bound/1.5, 0)) - emf) / (2 * r.resistance)
	}
	return current * side
}

// currentAt returns the current that flows at a duty cycle, with the sag of the battery that it causes.
func (r *ride) currentAt(duty, emf float64) float64 {
	return (duty*r.openVolts()/sqrt3 - emf) / (r.resistance + r.innerResistance()*duty*duty/2)
}

// draw takes the motor's power from the battery, at a speed.
func (r *ride) draw(speed, dt float64) {
	r.motorVolts = speed*r.voltsPerSpeed() + r.resistance*r.current
	power, open := 1.5*r.motorVolts*r.current, r.openVolts()
	r.volts = (open + math.Sqrt(max(open*open-4*r.innerResistance()*power, 0))) / 2
	r.inputCurrent = power / r.volts
	r.charge -= r.inputCurrent * dt / 3600 / r.capacity
}

func (r *ride) count(metres, dt float64) {
	r.place += metres
	r.distance += metres
	r.distanceAbs += math.Abs(metres)
	r.odometer += math.Abs(metres)
	if ah := r.inputCurrent * dt / 3600; ah > 0 {
		r.ahUsed, r.whUsed = r.ahUsed+ah, r.whUsed+ah*r.volts
	} else {
		r.ahCharged, r.whCharged = r.ahCharged-ah, r.whCharged-ah*r.volts
	}
	r.steps++
	r.ofSpeed.add(r.speed)
	r.ofPower.add(r.inputCurrent * r.volts)
	r.ofCurrent.add(r.current)
}

// slopeHere returns the rise of the road for each metre across.
func (r *ride) slopeHere() float64 {
	slope := r.slope
	for _, h := range r.hills {
		if r.place >= h.from && r.place < h.to {
			slope += h.slope
		}
	}
	return slope
}

// radiansPerMetre is how far the motor's field turns.
func (f *figures) radiansPerMetre() float64 { return f.poles * f.gearRatio / f.wheelDiameter }
func (f *figures) erpmPerSpeed() float64    { return f.radiansPerMetre() * (30 / math.Pi) }
func (f *figures) voltsPerSpeed() float64   { return f.radiansPerMetre() * f.fluxLinkage }
func (f *figures) emf() float64             { return f.speed * f.voltsPerSpeed() }
func (f *figures) innerResistance() float64 { return f.cells * f.cellResistance }

// openVolts is the battery's voltage at rest, which is linear in its charge.
func (f *figures) openVolts() float64 {
	return f.cells * (f.cellEmpty + max(f.charge, 0)*(f.cellFull-f.cellEmpty))
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	} else if x > high {
		return high
	}
	return x
}

// ramp is 1 up to where x is full, and falls to 0 where it is zero.
func ramp(x, zero, full float64) float64 {
	if x >= zero {
		return 0
	} else if x <= full {
		return 1
	}
	return (zero - x) / (zero - full)
}

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}
